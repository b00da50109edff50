package charset

import (
	"errors"
	"io"
	"unicode/utf8"
)

// converterChunk is how much input is converted at a time. It bounds a
// Converter's memory.
const converterChunk = 32 << 10

var errClosed = errors.New("charset: write to a closed Converter")

// A Converter is an [io.WriteCloser] that changes the encoding of what passes
// through it. Writes may cut the text anywhere. Characters are chosen as by
// [Encoding.AppendEncoded], and offsets count the bytes written to the Converter.
//
// Invalid units are kept as they are. From or to UTF-16, where stray bytes would
// mean something else, they become U+FFFD, or "?" if the target lacks that. A
// byte-order mark is a character like any other.
type Converter struct {
	w       io.Writer
	from    *Encoding
	shift   Shift  // of the input
	pending []byte // input that is not yet converted: between writes, an unfinished code
	offset  int64  // of pending
	invalid int64
	enc     encoder
	direct  *directTable
	err     error
}

// NewConverter returns a Converter that takes text in one encoding and writes it
// to w in another. If they are the same, it copies the bytes without looking at
// them.
func NewConverter(w io.Writer, from, to *Encoding) *Converter {
	return &Converter{w: w, from: from, invalid: -1, enc: encoder{to: to}}
}

// Reset makes c as [NewConverter] would, but keeps its buffers, so that many
// short texts can be converted without allocating.
func (c *Converter) Reset(w io.Writer, from, to *Encoding) {
	*c = Converter{w: w, from: from, pending: c.pending[:0], invalid: -1, enc: encoder{to: to, out: c.enc.out[:0]}, direct: c.direct}
}

// Invalid returns the offset of the first invalid unit converted so far, or -1.
func (c *Converter) Invalid() int64 { return c.invalid }

// Write converts p. The last character may be held back until the next Write or
// Close. An error, such as an [*UnencodableError], is final.
func (c *Converter) Write(p []byte) (n int, err error) {
	if c.err == nil && c.from == c.enc.to {
		n, c.err = c.w.Write(p)
		return n, c.err
	}
	for n < len(p) && c.err == nil {
		chunk := p[n:min(len(p), n+converterChunk)]
		c.pending = append(c.pending, chunk...)
		whole, _ := c.from.Sync(c.pending, c.shift, len(c.pending))
		if c.err = c.convert(whole); c.err == nil {
			c.err = c.flush()
		}
		if c.err == nil {
			n += len(chunk)
		}
	}
	return n, c.err
}

// Close writes what was held back and returns ISO-2022-JP to ASCII. It does not
// close the underlying writer.
func (c *Converter) Close() error {
	if c.err == errClosed {
		return nil
	}
	if c.err == nil {
		c.err = c.convert(len(c.pending))
	}
	if c.err == nil {
		c.enc.out, c.enc.last = c.enc.to.AppendShift(c.enc.out, c.enc.shift, shiftASCII), 0
		c.err = c.flush()
	}
	if c.err != nil {
		return c.err
	}
	c.err = errClosed
	return nil
}

// convert moves the first n pending bytes to the encoder.
func (c *Converter) convert(n int) error {
	if text := c.pending[:n]; !c.convertInBulk(text) {
		if err := c.convertUnits(text); err != nil {
			return err
		}
	}
	c.pending = c.pending[:copy(c.pending, c.pending[n:])]
	c.offset += int64(n)
	return nil
}

// convertInBulk handles the usual case, valid text to UTF-8, or reports false.
func (c *Converter) convertInBulk(text []byte) bool {
	if c.enc.to != UTF8 {
		return false
	}
	out, after, invalid := c.from.AppendUTF8(c.enc.out, text, c.shift)
	if invalid >= 0 {
		return false
	}
	c.enc.out, c.shift = out, after
	return true
}

func (c *Converter) convertUnits(text []byte) error {
	respell := respells(c.from, c.enc.to)
	direct := c.directTable()
	for i := 0; i < len(text); {
		if direct != nil {
			if i += direct.convert(&c.enc, text[i:]); i == len(text) {
				break
			}
		}
		char, at := c.from.Decode(text[i:], c.shift), c.offset+int64(i)
		var err error
		switch {
		case char.Rune == ShiftCode:
		case char.Rune == Invalid:
			c.putInvalid(text[i:i+char.Size], at)
		case respell:
			err = c.enc.put(jisSpelling(char.Rune), at)
		default:
			if err = c.enc.put(char.Rune, at); err == nil && char.Mark != 0 {
				err = c.enc.put(char.Mark, at)
			}
		}
		if err != nil {
			return err
		}
		if direct != nil {
			direct.learn(text[i:i+char.Size], char, &c.enc)
		}
		i, c.shift = i+char.Size, char.Shift
	}
	return nil
}

// respells reports whether characters go through jisSpelling. Between the JIS
// encodings a character keeps its row and cell, although Shift_JIS reads a few
// of them differently.
func respells(from, to *Encoding) bool {
	return from == ShiftJIS && (to == EUCJP || to == ISO2022JP || to.jisX0213)
}

func (c *Converter) putInvalid(unit []byte, offset int64) {
	if c.invalid < 0 {
		c.invalid = offset
	}
	if !c.from.isUTF16() {
		c.enc.putInvalid(unit)
	} else if !c.enc.write(utf8.RuneError, 0) {
		c.enc.write('?', 0)
	}
}

// flush writes the output, but for a last character that a mark might yet join.
func (c *Converter) flush() error {
	enc := &c.enc
	n := len(enc.out)
	if enc.last > ' ' && enc.to != UTF8 && !enc.to.isUTF16() {
		n = enc.lastStart
	} else {
		enc.last = 0
	}
	if n == 0 {
		return nil
	}
	_, err := c.w.Write(enc.out[:n])
	enc.out, enc.lastStart = enc.out[:copy(enc.out, enc.out[n:])], 0
	return err
}
