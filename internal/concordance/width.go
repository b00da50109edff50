package concordance

import (
	"unicode"
	"unicode/utf8"

	"sigma/internal/terminal"
)

// mostCharacters bounds a context that is full of marks, which take no room.
func mostCharacters(width int) int { return 3 * width }

// plainWidth returns the columns of the commonest characters, and 0 for others.
func plainWidth(r rune) int {
	switch {
	case r >= ' ' && r < 0x7F:
		return 1
	case r >= 0x3041 && r <= 0x3096, r >= 0x4E00 && r <= 0x9FFF, r >= 0x30A0 && r <= 0x30FF, r >= 0x3000 && r <= 0x3029:
		return 2
	}
	return 0
}

func runeWidth(r rune) int {
	if n := plainWidth(r); n > 0 {
		return n
	}
	return terminal.Width(string(r)) // a control code takes one column, as its sign does
}

// Show returns s with signs for its control codes, and the columns that it takes.
func Show(s string) (shown string, width int) {
	controls := false
	for _, r := range s {
		n := plainWidth(r)
		if n == 0 {
			n, controls = runeWidth(r), controls || unicode.IsControl(r)
		}
		width += n
	}
	if controls {
		s = terminal.Visible(s)
	}
	return s, width
}

// head returns as much of the start of text as fits in so many columns.
func head(text []byte, width int) []byte {
	end := 0
	for n := mostCharacters(width); n > 0 && end < len(text); n-- {
		r, size := utf8.DecodeRune(text[end:])
		if width -= runeWidth(r); width < 0 {
			break
		}
		end += size
	}
	return text[:end]
}

// tail is head for the end of text. It keeps no mark whose letter does not fit.
func tail(text []byte, width int) []byte {
	start, letter := len(text), len(text)
	for n := mostCharacters(width); n > 0 && start > 0; n-- {
		r, size := utf8.DecodeLastRune(text[:start])
		columns := runeWidth(r)
		if width -= columns; width < 0 {
			break
		}
		if start -= size; columns > 0 || start == 0 {
			letter = start
		}
	}
	return text[letter:]
}

// Trim returns the line with at most so many columns of context on each side.
func (l Line) Trim(width int) Line {
	l.Left = l.Left[len(l.Left)-len(tail([]byte(l.Left), width)):]
	l.Right = l.Right[:len(head([]byte(l.Right), width))]
	return l
}
