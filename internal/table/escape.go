package table

import (
	"bufio"
	"unicode/utf8"
)

// An escaper writes one cell of text, which may come in pieces, in TSV, CSV or
// JSON. Invalid bytes become U+FFFD, since readers of these formats reject them.
type escaper struct {
	out     *bufio.Writer
	format  Format
	started bool   // whether the cell has a character yet
	partial []byte // the start of a character that the last piece cut
}

func (e *escaper) begin() {
	e.started = false
	e.quote()
}

func (e *escaper) end() {
	for range e.partial {
		e.out.WriteRune(utf8.RuneError)
	}
	e.partial = e.partial[:0]
	e.quote()
}

func (e *escaper) quote() {
	if e.format != TSV {
		e.out.WriteByte('"')
	}
}

func (e *escaper) Write(p []byte) (int, error) {
	text := p
	if len(e.partial) > 0 {
		text = append(e.partial, p...)
	}
	if !e.started && utf8.FullRune(text) {
		e.started = true
		if first, _ := utf8.DecodeRune(text); e.format == CSV && startsFormula(first) {
			e.out.WriteByte('\'')
		}
	}
	copied, i := 0, 0
	for i < len(text) {
		b := text[i]
		if b >= utf8.RuneSelf {
			r, size := utf8.DecodeRune(text[i:])
			if r != utf8.RuneError || size > 1 {
				i += size
				continue
			}
			if !utf8.FullRune(text[i:]) {
				break
			}
		} else if b >= ' ' && b != '"' && b != '\\' {
			i++
			continue
		}
		e.out.Write(text[copied:i])
		e.escape(b)
		i++
		copied = i
	}
	_, err := e.out.Write(text[copied:i])
	e.partial = append(e.partial[:0], text[i:]...)
	return len(p), err
}

// escape writes a control code, a quote, a backslash or an invalid byte.
func (e *escaper) escape(b byte) {
	const hex = "0123456789abcdef"
	switch {
	case b >= utf8.RuneSelf:
		e.out.WriteRune(utf8.RuneError)
	case e.format == CSV && b == '"':
		e.out.WriteString(`""`)
	case e.format == CSV:
		e.out.WriteByte(b)
	case b == '\n':
		e.out.WriteString(`\n`)
	case b == '\r':
		e.out.WriteString(`\r`)
	case b == '\t':
		e.out.WriteString(`\t`)
	case b == '\\':
		e.out.WriteString(`\\`)
	case e.format == TSV:
		e.out.WriteByte(b)
	case b == '"':
		e.out.WriteString(`\"`)
	default:
		e.out.WriteString(`\u00`)
		e.out.WriteByte(hex[b>>4])
		e.out.WriteByte(hex[b&15])
	}
}

// startsFormula reports whether a spreadsheet might compute a cell that starts
// with r. Japanese Excel takes the full-width signs too.
func startsFormula(r rune) bool {
	switch r {
	case '=', '+', '-', '@', '＝', '＋', '－', '＠', '\t', '\r', '\n':
		return true
	}
	return false
}
