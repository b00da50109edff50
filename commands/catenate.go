package commands

import (
	"bytes"
	"errors"
	"io"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/source"
)

func catenateCommand() command {
	return command{
		name: "CATENATE", shortest: "CAT",
		summary: "join files into one text",
		help: `Writes the files one after another with nothing between them, in their encoding,
or in UTF-8 if they differ. Their byte-order marks are left out. If one cannot
be read, no file is written. The output may be one of the inputs. A last line
without a line end runs into the next file, with a warning; --lines ends it.`,
		examples: []string{"CATENATE SOSEKI.* -o ALL", "CAT W.2 W -o both.txt --to shift_jis"},
		new:      func() action { return new(catenateAction) },
	}
}

type catenateAction struct {
	files []areas.Name
	in    inputParams
	out   outputSpec
	lines bool
}

func (a *catenateAction) params() []param {
	return a.in.after(
		param{into: fileNames(&a.files), operand: true, required: true, value: "FILE", help: "what to join, in order",
			heading: "INPUT FILES", prompt: "FILE##:=", check: exists},
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
		param{into: toggle(&a.lines), flag: "lines", help: "add a line end to each file that lacks its last"},
	)
}

func (a *catenateAction) run(c *call) error {
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil || c.failed {
		return err
	}
	out, err := c.createOutput(a.out, func() *charset.Encoding { return c.commonEncoding(inputs) })
	if err != nil {
		return err
	}
	defer out.abort()
	cr, _ := out.encode(nil, "\r") // every encoding has it
	tail := &tailWriter{w: out.w}
	out.w = tail
	midLine := func() bool {
		return len(tail.last) > 0 && !bytes.HasSuffix(tail.last, out.lineEnd) && !bytes.HasSuffix(tail.last, cr)
	}
	warned := false
	for i, in := range inputs {
		text, err := c.openText(in)
		if errors.Is(err, source.ErrBinary) {
			c.failInput(in, err)
			continue
		}
		if err != nil {
			return err
		}
		err = c.copyText(&out.textWriter, text.excerpt)
		text.Close()
		if err == nil && a.lines && midLine() {
			err = out.writeEncoded(out.lineEnd)
		}
		if err != nil {
			return err
		}
		if !warned && i+1 < len(inputs) && midLine() {
			warned = true
			c.warnings = append(c.warnings, in.Name+": warning: its last line runs into the next file; --lines would end it")
		}
	}
	if midLine() {
		out.finishLine()
	}
	return out.commit()
}

// A tailWriter remembers the last two bytes, which is a line end even in UTF-16.
type tailWriter struct {
	w    io.Writer
	last []byte
}

func (t *tailWriter) Write(p []byte) (int, error) {
	t.last = append(t.last, p[max(len(p)-2, 0):]...)
	t.last = t.last[max(len(t.last)-2, 0):]
	return t.w.Write(p)
}
