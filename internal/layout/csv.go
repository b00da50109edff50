package layout

import (
	"bytes"
	"cmp"
	"slices"

	"sigma/internal/lines"
	"sigma/internal/records"
	"sigma/internal/source"
)

// A rowCutter finds the rows of CSV, for one goroutine.
//
// Whether a line end is inside quotes depends on all the text before it. So a
// chunk is first cut on the guess that its first line end is outside. When its
// turn comes, it is cut for certain only until a row begins where a guessed one does.
type rowCutter struct {
	separator byte     // that the guess is made with: the last one met
	guessed   []Record // sound rows, at offsets in the chunk's own share
	guessEnd  int      // where they end
	signs     []byte
}

func (k *rowCutter) guess(c *source.Chunk) {
	k.guessed = k.guessed[:0]
	if k.separator == 0 || c.First || !standsAlone(c.Encoding, k.separator) {
		return
	}
	own := c.Bytes[c.From:c.To]
	s := newRowScanner(own, k.separator, 1)
	for at := s.lineEnd(0) + 1; at < len(own); {
		r, _, _ := s.row(at)
		if r.End == len(own) || r.State != Sound {
			break
		}
		if r.End > at {
			k.guessed = append(k.guessed, r)
		}
		at, k.guessEnd = r.End+1, r.End+1
	}
}

// cut adds the whole rows of b.Bytes to b, and returns where they end. The
// chunk's own share begins at own.
func (k *rowCutter) cut(l *Layout, s *stream, b *Batch, own int, final bool) (at int) {
	text, width := b.Bytes, lines.Width(b.Encoding)
	if !standsAlone(b.Encoding, max(s.separator, ',')) {
		k.signs = appendSigns(k.signs[:0], text, b.Encoding, s.shift)
		text = k.signs
	}
	if !s.settled {
		separator, end := findSeparator(text, width, final)
		if separator == 0 {
			return 0
		}
		s.settled, s.separator, at = true, cmp.Or(s.separator, separator), end
		if end > 0 {
			s.declaration = "sep=" + string(rune(s.separator)) + "\n"
		}
		if !standsAlone(b.Encoding, s.separator) {
			k.signs = appendSigns(k.signs[:0], b.Bytes, b.Encoding, s.shift)
			text = k.signs
		}
	}
	guessed := k.guessed
	if k.separator != s.separator {
		k.separator, guessed = s.separator, nil
	}
	b.separator = s.separator
	scanner := newRowScanner(text, s.separator, width)
	for at < len(text) {
		for len(guessed) > 0 && own+guessed[0].Start < at {
			guessed = guessed[1:]
		}
		if len(guessed) > 0 && own+guessed[0].Start == at {
			b.Records = slices.Grow(b.Records, len(guessed))
			for _, r := range guessed {
				r.Start, r.End = own+r.Start, own+r.End
				b.Records = append(b.Records, r)
			}
			at, guessed = own+k.guessEnd, nil
			continue
		}
		r, where, cause := scanner.row(at)
		if r.End == len(text) && !final {
			break
		}
		if r.Shift = s.shift; r.State != Sound {
			b.details = append(b.details, detail{problem: Problem{b.Offset + int64(where), cause}})
			r.detail = int32(len(b.details))
		}
		if records.HasText(b.Encoding, b.Bytes[at:r.End]) {
			b.Records = append(b.Records, r)
		}
		next := min(r.End+width, len(text))
		s.shift, at = shiftAt(b.Encoding, b.Bytes[at:], s.shift, next-at), next
	}
	if l.HasHeader() && s.header == nil && len(b.Records) > 0 {
		s.header = readHeader(l, b)
		s.header.Row = s.declaration + s.header.Row
	}
	b.Header = s.header
	return at
}

// readHeader takes the first record out of a batch. A broken one stays as well,
// for it has swallowed the rest of the text and must be reported.
func readHeader(l *Layout, b *Batch) *Header {
	decode := func(v Value) string {
		text, _, _ := b.Encoding.AppendUTF8(nil, v.Bytes, v.Shift)
		return string(text)
	}
	v := l.NewView()
	v.Set(b, &b.Records[0])
	h := &Header{Row: decode(v.Whole())}
	for n := range v.NumFields() {
		name, _ := v.Field(n + 1)
		h.Names = append(h.Names, decode(name))
	}
	if b.Records[0].State != Broken {
		b.Records = slices.Delete(b.Records, 0, 1)
	}
	return h
}

// A rowScanner leaps from quote to quote and line end to line end, and looks at
// no other byte. It remembers the next of each, so all are searched for once.
type rowScanner struct {
	text          []byte
	separator     byte
	width         int // of an ASCII character
	quote, lf, cr int
}

func newRowScanner(text []byte, separator byte, width int) rowScanner {
	return rowScanner{text: text, separator: separator, width: width, quote: -1, lf: -1, cr: -1}
}

func (s *rowScanner) next(known *int, c byte, at int) int {
	if *known < at {
		*known = indexFrom(s.text, at, c)
	}
	return *known
}

func (s *rowScanner) lineEnd(at int) int {
	return min(s.next(&s.lf, '\n', at), s.next(&s.cr, '\r', at))
}

// row returns the row that begins at start, and the place and cause of its
// problem. One without a line end goes to the end of the text.
func (s *rowScanner) row(start int) (r Record, where int, cause string) {
	text, w := s.text, s.width
	r.Start = start
	for at := start; ; {
		r.End = s.lineEnd(at)
		open := s.next(&s.quote, '"', at)
		if open >= r.End {
			return r, where, cause
		}
		if at = open + w; open > start && text[open-w] != s.separator {
			continue // within a cell, as in 5" disk, it is only a character
		}
		for {
			if at = s.next(&s.quote, '"', at) + w; at > len(text) {
				r.End, r.State = len(text), Broken
				return r, open, "a quote is never closed"
			}
			if at == len(text) || text[at] != '"' {
				break
			}
			r.pieced, at = true, at+w
		}
		if at < len(text) && r.State == Sound && text[at] != s.separator && text[at] != '\n' && text[at] != '\r' {
			r.State, where, cause = Doubtful, at, "a cell goes on after its closing quote"
		}
	}
}

// indexFrom returns the offset of the first c from at on, or the text's length.
func indexFrom(text []byte, at int, c byte) int {
	if at < len(text) {
		if i := bytes.IndexByte(text[at:], c); i >= 0 {
			return at + i
		}
	}
	return len(text)
}
