package commands

import (
	"errors"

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
be read, no file is written. The output may be one of the inputs.`,
		examples: []string{"CATENATE SOSEKI.* -o ALL", "CAT W.2 W -o both.txt --to shift_jis"},
		new:      func() action { return new(catenateAction) },
	}
}

type catenateAction struct {
	files    []areas.Name
	encoding *charset.Encoding
	out      outputSpec
}

func (a *catenateAction) params() []param {
	return []param{
		{into: fileNames(&a.files), operand: true, required: true, value: "FILE", help: "what to join, in order",
			heading: "INPUT FILES", prompt: "FILE##:=", check: exists},
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
		encodingFlag(&a.encoding),
	}
}

func (a *catenateAction) run(c *call) error {
	inputs, err := c.inputs(a.files, a.encoding)
	if err != nil || c.failed {
		return err
	}
	out, err := c.createOutput(a.out, func() *charset.Encoding { return c.commonEncoding(inputs) })
	if err != nil {
		return err
	}
	defer out.abort()
	tail := &lastByte{w: out.w, last: '\n'}
	out.w = tail
	for _, in := range inputs {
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
		if err != nil {
			return err
		}
	}
	if tail.last != '\n' && tail.last != '\r' {
		out.finishLine()
	}
	return out.commit()
}
