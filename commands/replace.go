package commands

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/table"
	"sigma/replace"
)

func replaceCommand() command {
	return command{
		name: "REPLACE", shortest: "REP",
		summary: "replace many patterns at once",
		help: `Applies all the pairs in one pass: the leftmost match, then the longest, then
that of the later pair. What was written is never read again, so two words can
be swapped. Pictures in Y stand for what the last pictures of X matched, and
{1}, {2}, ... for the first, second, ... Every other byte is kept. The output
may be the input. See also HELP PATTERNS.`,
		examples: []string{
			"REPLACE -x 國 -y 国 -x 學 -y 学 OLD -o NEW",
			`REPLACE -x 19{N}{N} -y "'{N}{N}" years.txt`,
			"REPLACE -f pairs.tsv --dry-run SOSEKI.*",
			"REPLACE -f pairs.tsv --in-place SOSEKI.*",
		},
		new: func() action { return new(replaceAction) },
	}
}

type replaceAction struct {
	pairs           pairParams
	files           []areas.Name
	in              inputParams
	out             outputSpec
	inPlace, dryRun bool
	format          table.Format
}

func (a *replaceAction) params() []param {
	return a.in.after(append(a.pairs.params(),
		param{into: fileNames(&a.files), operand: true, required: true, value: "FILE", help: "what to read",
			prompt: "INPUT-FILE:=", check: exists, orStdin: true},
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
		param{into: toggle(&a.inPlace), flag: "in-place", insteadOf: "output", help: "replace each file by its result"},
		param{into: toggle(&a.dryRun), flag: "dry-run", insteadOf: "output", help: "write nothing; show how often each pair would apply, and where first"},
		formatFlag(&a.format),
	)...)
}

func (a *replaceAction) run(c *call) error {
	if a.inPlace && a.out.name.Kind != 0 {
		return errors.New("--in-place and -o name different outputs; choose one")
	}
	replacer, err := a.pairs.compile(c)
	if err != nil {
		return err
	}
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	progress := c.progress(sizeOfInputs(inputs))
	switch {
	case a.dryRun:
		return a.preview(c, replacer, inputs, progress)
	case !a.inPlace:
		return a.write(c, replacer, inputs, a.out, progress)
	}
	for _, in := range inputs {
		if in.original || in.isReadingText() {
			c.fail(fmt.Errorf("%s has markup, and --in-place would lose its original or its reading text; write the result elsewhere with -o", in.Name))
			continue
		}
		// Opening it settles its encoding, and finds out a binary file.
		text, err := c.openText(in)
		if err == nil && in.file.Size() < 0 {
			err = errors.New("only a file can be replaced in place")
		}
		if err == nil {
			text.Close()
			err = a.write(c, replacer, []*input{in}, outputSpec{name: in.file.Name(), to: a.out.to, metaOf: &in.file}, progress)
		}
		if c.ctx.Err() != nil {
			return c.ctx.Err()
		}
		if err != nil {
			c.failInput(in, err)
		}
	}
	return nil
}

func (a *replaceAction) options(c *call, inputs []*input, progress func(int64)) replace.Options {
	opt := replace.Options{Progress: progress, Doubt: c.doubt(inputs)}
	if !a.inPlace || a.dryRun {
		opt.Failed = func(text int, err error) { c.failInput(inputs[text], err) }
	}
	return opt
}

func (a *replaceAction) write(c *call, replacer *replace.Replacer, inputs []*input, spec outputSpec, progress func(int64)) error {
	opt := a.options(c, inputs, progress)
	shown := spec.name.Kind == 0 || spec.name.Kind == areas.Terminal
	var own *charset.Encoding
	if !shown {
		own = c.commonEncoding(inputs)
		// A byte-order mark is outside every match, so it stays, or stays away.
		spec.noBOM = spec.to == nil || spec.to == own
	}
	out, err := c.createOutput(spec, func() *charset.Encoding { return own })
	if err != nil {
		return err
	}
	defer out.abort()
	if opt.To, opt.KeepBOM = out.to, spec.noBOM; out.to != own || len(inputs) > 1 {
		opt.Invalid = func(text int, enc *charset.Encoding, offset int64) { c.warnInvalid(inputs[text].Name, enc, offset) }
	}
	counts, err := replacer.Run(c.ctx, out.w, textsOf(inputs), opt)
	if _, refused := errors.AsType[*charset.UnencodableError](err); refused && !strings.Contains(err.Error(), "--to") {
		err = fmt.Errorf("%w; --to utf-8 writes it", err)
	}
	switch {
	case err != nil:
		return err
	case a.inPlace && out.to == own && slices.Max(counts) == 0:
		return nil // the file stays as it is, with its date
	case !a.inPlace && c.failed && out.file != nil:
		return nil // a part of the result must not take the place of a file
	}
	return out.commit()
}

func (a *replaceAction) preview(c *call, replacer *replace.Replacer, inputs []*input, progress func(int64)) error {
	counts, examples, err := replacer.Preview(c.ctx, textsOf(inputs), a.options(c, inputs, progress))
	if err != nil {
		return err
	}
	out, err := c.createOutput(outputSpec{}, inUTF8)
	if err != nil {
		return err
	}
	t := out.startTable(a.format, "count", "x", "y", "file", "before", "after")
	for i, pair := range a.pairs.spec.Pairs {
		t.Int(counts[i])
		t.String(pair.X)
		t.String(pair.Y)
		e, found := examples[i]
		if found {
			t.String(inputs[e.Text].Name)
		} else {
			t.String("")
		}
		t.String(e.Left + e.Old + e.Right)
		t.String(e.Left + e.New + e.Right)
	}
	return out.commit()
}
