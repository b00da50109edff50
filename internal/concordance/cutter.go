package concordance

import (
	"io"
	"unicode/utf8"

	"sigma/charset"
	"sigma/internal/utf8check"
	"sigma/search"
)

const (
	// longestMatch is how many characters of a match are kept. One with a gap
	// may be as long as its record.
	longestMatch = 1000
	// longestCode is the most bytes that a character takes, with a shift code.
	longestCode = 8
	readSize    = 64 << 10
)

// A place is a boundary between the characters of a record.
type place struct {
	at    int
	shift charset.Shift
}

// A cutter cuts lines out of a record, decoding only what is near them.
type cutter struct {
	width  int
	file   string
	record *search.Record
	behind place // before the context of every line still to come

	held     []byte // of a record that is not in memory
	heldFrom int
	err      error
	decoded  []byte
	line     []byte
}

func (c *cutter) begin(file string, r *search.Record) {
	c.file, c.record, c.behind = file, r, place{0, r.Shift}
	c.held, c.err = c.held[:0], nil
}

// cut returns the line for some bytes of the record. Starts must not decrease.
func (c *cutter) cut(start, end int) (Line, error) {
	if all := c.record.Bytes(); c.record.Encoding == charset.UTF8 && all != nil && end-start <= longestMatch {
		// UTF-8 needs no decoding, unless it is invalid in or next to the line.
		from, to := start-len(tail(all[:start], c.width)), end+len(head(all[end:], c.width))
		if utf8check.Valid(all[characterBefore(all, from):characterAfter(all, to)]) {
			return c.lineOf(all[from:to], start, start-from, end-from), nil
		}
	}
	// Most contexts lie within near bytes, and all within far.
	near, far := 2*c.width+longestCode, (mostCharacters(c.width)+1)*longestCode
	c.behind = c.advance(c.behind, start-far)

	from := c.advance(c.behind, start-near)
	match := c.decode(from, start)
	left := tail(c.decoded, c.width)
	if len(left) == len(c.decoded) && from.at > c.behind.at {
		c.decode(c.behind, start)
		left = tail(c.decoded, c.width)
	}
	c.line = append(c.line[:0], left...)
	leftEnd := len(c.line)

	after := c.decode(match, c.advance(match, min(end, start+(longestMatch+2)*longestCode)).at)
	c.line = appendMatch(c.line, c.decoded)
	matchEnd := len(c.line)
	after = c.advance(after, end)

	reached := c.decode(after, c.advance(after, end+near).at)
	right := head(c.decoded, c.width)
	if len(right) == len(c.decoded) && int64(reached.at) < c.record.Size {
		c.decode(after, c.advance(after, end+far).at)
		right = head(c.decoded, c.width)
	}
	c.line = append(c.line, right...)
	return c.lineOf(c.line, start, leftEnd, matchEnd), c.err
}

// characterBefore returns where the UTF-8 character before an offset begins.
func characterBefore(text []byte, at int) int {
	_, size := utf8.DecodeLastRune(text[:at])
	return at - size
}

// characterAfter returns where the UTF-8 character at an offset ends.
func characterAfter(text []byte, at int) int {
	_, size := utf8.DecodeRune(text[at:])
	return at + size
}

func (c *cutter) lineOf(text []byte, start, leftEnd, matchEnd int) Line {
	all := string(text)
	return Line{
		Text: c.record.Text, File: c.file, Offset: c.record.Offset + int64(start),
		Left: all[:leftEnd], Match: all[leftEnd:matchEnd], Right: all[matchEnd:],
	}
}

func appendMatch(dst, match []byte) []byte {
	if len(match) <= longestMatch || utf8.RuneCount(match) <= longestMatch {
		return append(dst, match...)
	}
	return append(append(dst, string([]rune(string(match))[:longestMatch])...), "…"...)
}

// advance returns the last boundary from p on that is not after the offset.
func (c *cutter) advance(p place, to int) place {
	size := int(c.record.Size)
	for to = min(to, size); p.at < to; {
		stop := min(to, p.at+readSize)
		n, shift := c.record.Encoding.Sync(c.bytes(p.at, min(stop+longestCode, size)), p.shift, stop-p.at)
		if p = (place{p.at + n, shift}); stop == size {
			p.at = size // even if the last code is cut short
		}
		if stop == to || n == 0 {
			break
		}
	}
	return p
}

// decode fills c.decoded with the text from one boundary to another.
func (c *cutter) decode(from place, to int) place {
	c.decoded, from.shift, _ = c.record.Encoding.AppendUTF8(c.decoded[:0], c.bytes(from.at, to), from.shift)
	return place{to, from.shift}
}

// bytes returns a part of the record, which is valid until the next call.
func (c *cutter) bytes(from, to int) []byte {
	if all := c.record.Bytes(); all != nil {
		return all[from:to]
	}
	if from < c.heldFrom || to > c.heldFrom+len(c.held) {
		c.heldFrom = from
		if from-c.behind.at < readSize {
			c.heldFrom = min(from, c.behind.at) // the next line starts there again
		}
		size := min(to+readSize, int(c.record.Size)) - c.heldFrom
		c.held = append(c.held[:0], make([]byte, size)...)
		if n, err := c.record.ReadAt(c.held, int64(c.heldFrom)); n < size {
			if c.err = err; err == io.EOF {
				c.err = io.ErrUnexpectedEOF
			}
		}
	}
	return c.held[from-c.heldFrom : to-c.heldFrom]
}
