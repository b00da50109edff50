package replace

import (
	"bytes"
	"errors"
	"fmt"
	"unsafe"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/source"
	"sigma/internal/utf8check"
	"sigma/pmm"
)

// A builder writes the new text of a chunk.
type builder struct {
	*job
	chunk *source.Chunk
	out   []byte
	shift charset.Shift // at the end of out
	// invalid is the offset in the text of the first invalid byte copied, or -1.
	invalid int64

	scratch  []byte
	pictures []stretch
}

// build appends the new text of a part to b.out. If flush is given, it is
// called whenever that has grown large.
func (b *builder) build(c *source.Chunk, p *part, flush func() error) error {
	shifts := records.ShiftsOf(c)
	at, shift := p.from, shifts.At(p.from)
	b.chunk, b.invalid, b.shift = c, -1, 0
	same := c.Encoding == b.to
	if same {
		// Between two chunks the output is in the shift that the text is in.
		b.shift = shift
	}
	for _, m := range p.matches {
		in := shifts.At(m.Start)
		if err := b.copy(stretch{at, m.Start, shift, in}); err != nil {
			return err
		}
		at, shift = m.End, shifts.At(m.End)
		if err := b.fill(m, stretch{m.Start, m.End, in, shift}); err != nil {
			return err
		}
		if flush != nil && len(b.out) > maxBuilt {
			if err := flush(); err != nil {
				return err
			}
		}
	}
	last := shifts.At(p.to)
	if err := b.copy(stretch{at, p.to, shift, last}); err != nil {
		return err
	}
	if !same || c.Last && c.Text < len(b.texts)-1 {
		last = 0
	}
	b.out = b.to.AppendShift(b.out, b.shift, last)
	if same && b.opt.Invalid != nil && (c.Encoding != charset.UTF8 || !utf8check.Valid(c.Bytes[p.from:p.to])) {
		var bad int
		if b.scratch, _, bad = c.Encoding.AppendUTF8(b.scratch[:0], c.Bytes[p.from:p.to], startShift(c, p.from)); bad >= 0 {
			b.invalid = c.Offset + int64(p.from+bad)
		}
	}
	return nil
}

func startShift(c *source.Chunk, at int) charset.Shift {
	shifts := records.ShiftsOf(c)
	return shifts.At(at)
}

// fill appends the Y of a match.
func (b *builder) fill(m pmm.Match, match stretch) error {
	if ready := b.encoded[m.Pattern]; ready != nil {
		b.out = append(b.out, ready...)
		return nil
	}
	b.pictures = appendPictures(b.pictures[:0], b.layouts[m.Pattern], b.chunk.Encoding, b.chunk.Bytes, match, b.exact)
	for _, f := range b.templates[m.Pattern] {
		var err error
		if f.Text == "" {
			err = b.copy(b.pictures[f.Picture])
		} else if b.out, b.shift, err = b.to.AppendEncoded(b.out, f.Text, b.shift); err != nil {
			err = b.refused(err, func(int64) int { return m.Start })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// copy appends a stretch of the chunk.
func (b *builder) copy(s stretch) error {
	enc, text := b.chunk.Encoding, b.chunk.Bytes[s.start:s.end]
	if len(text) == 0 {
		return nil
	}
	if enc == b.to {
		if b.shift != s.in && enc.Decode(text, s.in).Rune != charset.ShiftCode {
			b.out = enc.AppendShift(b.out, b.shift, s.in)
		}
		b.out, b.shift = append(b.out, text...), s.out
		return nil
	}
	var bad int
	if b.scratch, _, bad = enc.AppendUTF8(b.scratch[:0], text, s.in); bad < 0 {
		decoded := unsafe.String(unsafe.SliceData(b.scratch), len(b.scratch))
		if b.to == charset.UTF8 {
			b.out = append(b.out, decoded...)
			return nil
		}
		if out, shift, err := b.to.AppendEncoded(b.out, decoded, b.shift); err == nil {
			b.out, b.shift = out, shift
			return nil
		}
	} else if b.invalid < 0 {
		b.invalid = b.chunk.Offset + int64(s.start+bad)
	}
	return b.convertCarefully(s)
}

// convertCarefully keeps invalid bytes, and finds the place of a character that
// the output cannot hold.
func (b *builder) convertCarefully(s stretch) error {
	enc := b.chunk.Encoding
	out := bytes.NewBuffer(b.to.AppendShift(b.out, b.shift, 0))
	converter, lead := charset.NewConverter(out, enc, b.to), enc.AppendShift(nil, 0, s.in)
	_, err := converter.Write(append(lead, b.chunk.Bytes[s.start:s.end]...))
	if err == nil {
		err = converter.Close()
	}
	b.out, b.shift = out.Bytes(), 0
	return b.refused(err, func(offset int64) int { return s.start + int(offset) - len(lead) })
}

// refused gives an error about a character its place in the text.
func (b *builder) refused(err error, place func(offset int64) int) error {
	if e, ok := errors.AsType[*charset.UnencodableError](err); ok {
		e.Offset = b.chunk.Offset + int64(place(e.Offset))
		return fmt.Errorf("%s: %w", b.texts[b.chunk.Text].Name, e)
	}
	return err
}
