package commands

import (
	"io"

	"sigma/areas"
	"sigma/charset"
)

func listCommand() command {
	return command{
		name: "LIST", shortest: "LIS",
		summary: "show the text of files",
		help: `Prints the files one after another, in UTF-8 whatever their own encodings.
With -o and --to, it converts them to another encoding.`,
		examples: []string{"LIST W.2", "LIST SOSEKI.*", "LIST old.txt --to utf-8 -o new.txt"},
		new:      func() action { return new(listAction) },
	}
}

type listAction struct {
	files []areas.Name
	in    inputParams
	out   outputSpec
}

func (a *listAction) params() []param {
	return a.in.after(
		param{into: fileNames(&a.files), operand: true, required: true, value: "FILE", help: "what to show",
			prompt: "FILE:=", check: exists},
		a.out.nameFlag(""),
		a.out.toFlag(),
	)
}

func (a *listAction) run(c *call) error {
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	return c.list(inputs, a.out)
}

func (c *call) list(inputs []*input, spec outputSpec) error {
	out, err := c.createOutput(spec, func() *charset.Encoding { return c.commonEncoding(inputs) })
	if err != nil {
		return err
	}
	defer out.abort()
	tail := &lastByte{w: out.w, last: '\n'}
	out.w = tail

	for _, in := range inputs {
		text, err := c.openText(in)
		if c.ctx.Err() != nil {
			return c.ctx.Err()
		}
		if err != nil {
			c.failInput(in, err)
			continue
		}
		err = c.copyText(&out.textWriter, text.excerpt)
		text.Close()
		if err != nil {
			return err
		}
		if tail.last != '\n' && tail.last != '\r' {
			out.finishLine()
			tail.last = '\n'
		}
	}
	return out.commit()
}

// lastByte remembers how the text written through it ends.
type lastByte struct {
	w    io.Writer
	last byte
}

func (l *lastByte) Write(p []byte) (int, error) {
	if len(p) > 0 {
		l.last = p[len(p)-1]
	}
	return l.w.Write(p)
}
