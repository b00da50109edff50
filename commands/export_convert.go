package commands

import (
	"errors"
	"fmt"
	"io"
	"unicode"

	"sigma/charset"
	"sigma/internal/source"
)

// vet tries every conversion before anything is written, and returns the inputs
// that are to be written.
func (a *exportAction) vet(c *call, inputs []*input) ([]*input, error) {
	c.spoolStreams(inputs)
	if a.to == nil {
		return inputs, nil
	}
	notes := make([][]string, len(inputs))
	errs := inParallel(c.ctx, len(inputs), func(_, i int) (err error) {
		notes[i], err = a.tryConversion(c, inputs[i])
		return err
	})
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	var texts []*input
	var warnings []string
	refused := false
	for i, in := range inputs {
		if errs[i] != nil {
			c.failInput(in, errs[i])
			refused = refused || !errors.Is(errs[i], source.ErrBinary)
			continue
		}
		texts = append(texts, in)
		for _, note := range notes[i] {
			warnings = append(warnings, in.Name+": warning: "+note)
		}
	}
	if refused {
		return nil, errors.New("nothing was exported")
	}
	c.warnings = append(c.warnings, warnings...)
	return texts, nil
}

// copy writes an input: byte for byte, unless --to names another encoding.
func (a *exportAction) copy(c *call, w io.Writer, in *input) error {
	if a.to != nil && a.to != in.Encoding {
		_, err := a.convert(c, w, in)
		return err
	}
	r, err := in.Open()
	if err != nil {
		return err
	}
	defer r.Close()
	_, err = io.CopyN(w, source.Stoppable(c.ctx, io.NewSectionReader(r, 0, in.Size)), in.Size)
	if err == io.EOF {
		return source.ErrShrunk
	}
	return err
}

// convert returns the offset of the first invalid byte, or -1.
func (a *exportAction) convert(c *call, w io.Writer, in *input) (invalid int64, err error) {
	text, err := c.openText(in)
	if err != nil {
		return -1, err
	}
	defer text.Close()
	if a.to != charset.UTF8 && a.to.BOM() != nil {
		if _, err := w.Write(a.to.BOM()); err != nil {
			return -1, err
		}
	}
	declared := &redeclarer{w: w, to: a.to}
	t := textWriter{w: declared, to: a.to}
	if invalid, err = t.convert(text.excerpt); err != nil {
		return invalid, err
	}
	return invalid, declared.flush()
}

// tryConversion tells how the converted text would differ from the input.
func (a *exportAction) tryConversion(c *call, in *input) (notes []string, err error) {
	if guess, ok := in.file.Encoding(); ok && guess.Binary && in.Encoding == nil {
		return nil, errors.New("a binary file cannot be converted; export it without --to")
	}
	invalid, err := a.convert(c, io.Discard, in)
	if refused, ok := errors.AsType[*charset.UnencodableError](err); ok {
		return nil, a.explain(c, in, refused)
	}
	if err != nil || a.to == in.Encoding {
		return nil, err
	}
	if invalid >= 0 {
		fate := "are kept as they are"
		if isUTF16(a.to) || isUTF16(in.Encoding) {
			fate = "become a replacement character"
		}
		notes = append(notes, fmt.Sprintf("bytes that are not %s %s, the first at offset %d", in.Encoding.Name(), fate, invalid))
	}
	if a.to.BOM() != nil {
		return notes, nil // Unicode holds everything
	}
	swaps, err := a.findSwaps(c, in)
	return append(notes, swaps...), err
}

func isUTF16(e *charset.Encoding) bool { return e == charset.UTF16LE || e == charset.UTF16BE }

// findSwaps names, once each, the characters that have no code of their own. The
// text is known to convert, so something else is written for them.
func (a *exportAction) findSwaps(c *call, in *input) (notes []string, err error) {
	seen := make([]uint64, unicode.MaxRune/64+1)
	var codes []charset.Code
	holds := func(r, mark rune) bool {
		codes = a.to.AppendCodes(codes[:0], r, mark)
		return len(codes) > 0
	}
	err = c.eachCharacter(in, func(at *textPlace) bool {
		r := at.char
		if seen[r/64]&(1<<(r%64)) != 0 || unicode.IsMark(r) && holds(at.before, r) {
			return true
		}
		seen[r/64] |= 1 << (r % 64)
		if holds(r, 0) {
			return true
		}
		instead := "in its composed form"
		if twin := charset.Twin(r); twin != 0 {
			instead = fmt.Sprintf("as its twin %c (%U)", twin, twin)
		}
		notes = append(notes, fmt.Sprintf("%s is written %s, first at %s", at.letter(), instead, at))
		return true
	})
	return notes, err
}

// explain finds the place of a refused character, and an encoding that holds it.
func (a *exportAction) explain(c *call, in *input, refused *charset.UnencodableError) error {
	var place textPlace
	err := c.eachCharacter(in, func(at *textPlace) bool {
		if at.offset > refused.Offset && (place.char == refused.Rune || !unicode.IsMark(at.char)) {
			return false
		}
		place = *at
		return true
	})
	if err != nil {
		return err
	}
	better := charset.UTF8
	if wider, err := charset.Lookup("shift_jis-2004"); err == nil && a.to == charset.ShiftJIS {
		if _, _, err := wider.AppendEncoded(nil, place.spelling(), 0); err == nil {
			better = wider
		}
	}
	return fmt.Errorf("%s: %s: %s cannot hold %s; --to %s does", in.Name, &place, a.to.Name(), place.letter(), better.Name())
}
