package commands

import (
	"errors"
	"fmt"
	"io"

	"sigma/charset"
	"sigma/internal/utf8check"
)

// A textWriter writes pieces of text, each from any encoding, in one encoding.
// Each piece ends in ASCII's shift, so that any other can follow it.
type textWriter struct {
	w       io.Writer
	to      *charset.Encoding
	chunk   []byte
	scratch []byte

	converter charset.Converter
}

// An excerpt is a stretch of a file, from a character boundary: in bytes if
// it is in memory, or else behind the Reader.
type excerpt struct {
	io.Reader
	bytes    []byte
	file     string
	offset   int64
	encoding *charset.Encoding
	shift    charset.Shift
}

// encode appends text of our own to dst: a name, a number, a delimiter.
func (t *textWriter) encode(dst []byte, s string) ([]byte, error) {
	out, shift, err := t.to.AppendEncoded(dst, s, 0)
	if refused, ok := errors.AsType[*charset.UnencodableError](err); ok {
		return nil, fmt.Errorf("%s cannot hold the character %c (%U)", t.to.Name(), refused.Rune, refused.Rune)
	}
	return t.to.AppendShift(out, shift, 0), nil
}

// writeString encodes s and writes it. What is written for every record is
// better encoded once, and given to writeEncoded.
func (t *textWriter) writeString(s string) (err error) {
	if t.scratch, err = t.encode(t.scratch[:0], s); err != nil {
		return err
	}
	return t.writeEncoded(t.scratch)
}

func (t *textWriter) writeEncoded(p []byte) error {
	_, err := t.w.Write(p)
	return err
}

// copyText writes an excerpt to t, with one warning a file for invalid bytes.
// They are kept. An excerpt in memory costs no allocation.
func (c *call) copyText(t *textWriter, e excerpt) error {
	if t.chunk == nil {
		t.chunk = make([]byte, 64<<10)
	}
	var invalid int64
	var err error
	switch {
	case t.to != e.encoding && t.to != charset.UTF8:
		invalid, err = t.convert(e)
	case e.bytes != nil:
		invalid, err = t.copyBytes(e)
	default:
		invalid, err = t.copyChunks(e)
	}
	if invalid >= 0 {
		c.warnInvalid(e.file, e.encoding, invalid)
	}
	if refused, ok := errors.AsType[*charset.UnencodableError](err); ok {
		return fmt.Errorf("%s: %w", e.file, refused)
	}
	return err
}

// warnInvalid gives one warning a file, when the command has ended.
func (c *call) warnInvalid(file string, enc *charset.Encoding, offset int64) {
	if !c.warned[file] {
		c.warned[file] = true
		c.warnings = append(c.warnings, fmt.Sprintf("%s: warning: bytes that are not %s, the first at offset %d", file, enc.Name(), offset))
	}
}

// copyBytes copies an excerpt that is in memory, to UTF-8 or its own encoding.
// It returns the offset in the file of the first invalid byte, or -1.
func (t *textWriter) copyBytes(e excerpt) (invalid int64, err error) {
	if err := t.writeShift(0, e.shift); err != nil {
		return -1, err
	}
	after, bad, err := t.writeChunk(e.bytes, e)
	if invalid = -1; bad >= 0 {
		invalid = e.offset + int64(bad)
	}
	if err != nil {
		return invalid, err
	}
	return invalid, t.writeShift(after, 0)
}

// copyChunks is copyBytes for an excerpt behind a Reader.
func (t *textWriter) copyChunks(e excerpt) (invalid int64, err error) {
	if err := t.writeShift(0, e.shift); err != nil {
		return -1, err
	}
	invalid = -1
	for held, atEnd := 0, false; !atEnd; {
		n, err := e.Read(t.chunk[held:])
		if atEnd = err == io.EOF; err != nil && !atEnd {
			return invalid, err
		}
		text := t.chunk[:held+n]
		whole := len(text)
		if !atEnd {
			whole, _ = e.encoding.Sync(text, e.shift, whole)
		}
		after, bad, err := t.writeChunk(text[:whole], e)
		if err != nil {
			return invalid, err
		}
		if bad >= 0 && invalid < 0 {
			invalid = e.offset + int64(bad)
		}
		e.offset, e.shift = e.offset+int64(whole), after
		held = copy(t.chunk, text[whole:])
	}
	return invalid, t.writeShift(e.shift, 0)
}

// writeChunk writes whole characters that start at e's offset and shift.
func (t *textWriter) writeChunk(text []byte, e excerpt) (after charset.Shift, invalid int, err error) {
	if len(text) == 0 {
		return e.shift, -1, nil
	}
	if e.encoding == charset.UTF8 && utf8check.Valid(text) {
		_, err = t.w.Write(text)
		return 0, -1, err
	}
	t.scratch, after, invalid = e.encoding.AppendUTF8(t.scratch[:0], text, e.shift)
	switch {
	case t.to == e.encoding:
		_, err = t.w.Write(text)
	case invalid < 0:
		_, err = t.w.Write(t.scratch)
	default:
		// AppendUTF8 has replaced the invalid bytes; a Converter keeps them.
		e.bytes = text
		_, err = t.convert(e)
	}
	return after, invalid, err
}

func (t *textWriter) writeShift(from, to charset.Shift) error {
	if from == to {
		return nil
	}
	t.scratch = t.to.AppendShift(t.scratch[:0], from, to)
	_, err := t.w.Write(t.scratch)
	return err
}

// convert is copyBytes for any excerpt and any two encodings.
func (t *textWriter) convert(e excerpt) (invalid int64, err error) {
	converter := &t.converter
	converter.Reset(t.w, e.encoding, t.to)
	t.scratch = e.encoding.AppendShift(t.scratch[:0], 0, e.shift)
	start := e.offset - int64(len(t.scratch))
	if _, err = converter.Write(t.scratch); err == nil && e.bytes != nil {
		_, err = converter.Write(e.bytes)
	} else if err == nil {
		_, err = io.CopyBuffer(converter, e.Reader, t.chunk)
	}
	if err == nil {
		err = converter.Close()
	}
	if refused, ok := errors.AsType[*charset.UnencodableError](err); ok {
		refused.Offset += start
	}
	if invalid = converter.Invalid(); invalid >= 0 {
		invalid += start
	}
	return invalid, err
}
