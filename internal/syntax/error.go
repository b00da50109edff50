// Package syntax reports a mistake in something that a user wrote, with a
// caret under the place.
package syntax

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Error is a mistake at one place of a pattern, formula or condition.
type Error struct {
	What   string // what was being read, such as "keyword 2"
	Text   string // all of it
	Offset int    // the byte of Text at which the mistake is
	Cause  string
}

// Errorf returns an Error at offset in text.
func Errorf(what, text string, offset int, format string, args ...any) *Error {
	return &Error{What: what, Text: text, Offset: offset, Cause: fmt.Sprintf(format, args...)}
}

// shown is how many characters stand on each side of the caret, so that a
// long text does not wrap and take the caret away from its place.
const shown = 30

func (e *Error) Error() string {
	at := min(max(e.Offset, 0), len(e.Text))
	before, after := visible(e.Text[:at]), visible(e.Text[at:])
	if len(before) > shown {
		before = append([]rune("..."), before[len(before)-shown:]...)
	}
	if len(after) > shown {
		after = append(after[:shown], []rune("...")...)
	}
	return fmt.Sprintf("%s: %s\n  %s%s\n  %s^", e.What, e.Cause,
		string(before), string(after), strings.Repeat(" ", columns(before)))
}

func visible(s string) []rune {
	runes := []rune(s)
	for i, r := range runes {
		if r == '\t' {
			runes[i] = ' '
		} else if unicode.IsControl(r) {
			runes[i] = utf8.RuneError
		}
	}
	return runes
}

func columns(runes []rune) int {
	n := 0
	for _, r := range runes {
		kind := width.LookupRune(r).Kind()
		switch {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
