package concordance

import (
	"unicode"
	"unicode/utf8"

	"sigma/internal/terminal"
)

// mostCharacters bounds a context that is full of marks, which take no room.
func mostCharacters(width int) int { return 3 * width }

// wideBlocks has a bit for each block of 64 code points, from U+0000 to U+FFFF,
// in which all take two columns: kana, the common kanji and full-width forms.
var wideBlocks = [16]uint64{
	0x3: 1<<1 | 1<<3,
	0x4: 0xFF << 56, 0x5: 1<<64 - 1, 0x6: 1<<64 - 1, 0x7: 1<<64 - 1, 0x8: 1<<64 - 1, 0x9: 1<<64 - 1,
	0xF: 1 << 60,
}

// isWide tells the commonest wide characters by their three bytes. Japanese text
// changes script too often for a chain of comparisons to be predicted.
func isWide(a, b, c byte) bool {
	if a&0xF0 != 0xE0 {
		return false
	}
	return wideBlocks[a&15]>>(b&63)&1 != 0 || a == 0xE3 && (b == 0x82 && c-0x97 > 3 || b == 0x80 && c < 0xAA)
}

// runeWidth gives a control code one column, which its sign takes.
func runeWidth(r rune) int {
	if r < 0x300 && r != '\u00AD' {
		return 1
	}
	return terminal.Width(string(r))
}

// Show returns s with signs for its control codes, and the columns that it takes.
func Show(s string) (shown string, width int) {
	controls := false
	for i := 0; i < len(s); {
		if i+2 < len(s) && isWide(s[i], s[i+1], s[i+2]) {
			i, width = i+3, width+2
			continue
		}
		r, size := utf8.DecodeRuneInString(s[i:])
		i, width, controls = i+size, width+runeWidth(r), controls || unicode.IsControl(r)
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
		size, columns := 3, 2
		if end+2 >= len(text) || !isWide(text[end], text[end+1], text[end+2]) {
			var r rune
			r, size = utf8.DecodeRune(text[end:])
			columns = runeWidth(r)
		}
		if width -= columns; width < 0 {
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
		size, columns := 3, 2
		if start < 3 || !isWide(text[start-3], text[start-2], text[start-1]) {
			var r rune
			r, size = utf8.DecodeLastRune(text[:start])
			columns = runeWidth(r)
		}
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
