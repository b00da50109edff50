// Package naive is the oracle of the property tests: matching done the slow and
// obvious way, over decoded characters, and random texts to try it on. Only
// tests import it.
package naive

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/pattern"
)

// A Letter is a character with its marks, a line end, or an invalid unit.
type Letter struct {
	Text       string // empty if invalid
	Start, End int
}

// Letters decodes a text. Shift codes belong to no letter.
func Letters(enc *charset.Encoding, text []byte) []Letter {
	var letters []Letter
	var shift charset.Shift
	for at := 0; at < len(text); {
		c := enc.Decode(text[at:], shift)
		l := Letter{Start: at, End: at + c.Size}
		at, shift = l.End, c.Shift
		if c.Rune == charset.ShiftCode {
			continue
		}
		if c.Rune != charset.Invalid {
			if l.Text = string(c.Rune); c.Mark != 0 {
				l.Text += string(c.Mark)
			}
		}
		if n := len(letters) - 1; n >= 0 && letters[n].Text != "" {
			base, _ := utf8.DecodeLastRuneInString(letters[n].Text)
			if pattern.IsMark(c.Rune) && pattern.TakesMarks(base) || base == '\r' && c.Rune == '\n' && letters[n].End == l.Start {
				letters[n].Text, letters[n].End = letters[n].Text+l.Text, l.End
				continue
			}
		}
		letters = append(letters, l)
	}
	return letters
}

// Canonical returns one spelling for all that match each other.
func Canonical(letter string) string {
	if letter == "\r" || letter == "\r\n" {
		return "\n"
	}
	return strings.Map(func(r rune) rune {
		if twin := charset.Twin(r); twin != 0 {
			return min(r, twin)
		}
		return r
	}, norm.NFC.String(letter))
}

// A Test says whether a letter fits one position of a pattern.
type Test func(letter string) bool

// Tests returns the test for each position of a pattern that has no \r.
func Tests(p pattern.Pattern) []Test {
	var tests []Test
	for _, part := range p {
		for _, l := range Letters(charset.UTF8, []byte(part.Text)) {
			want := Canonical(l.Text)
			tests = append(tests, func(letter string) bool { return letter == want })
		}
		for range part.Count {
			tests = append(tests, func(letter string) bool {
				r, _ := utf8.DecodeRuneInString(letter)
				in := part.Class.Set.Has(r) || charset.Twin(r) != 0 && part.Class.Set.Has(charset.Twin(r))
				return letter != "" && !pattern.IsMark(r) && in != part.Class.Negated
			})
		}
	}
	return tests
}

// Canonicals returns the canonical spelling of each letter.
func Canonicals(letters []Letter) []string {
	texts := make([]string, len(letters))
	for i, l := range letters {
		texts[i] = Canonical(l.Text)
	}
	return texts
}

// Fits reports whether letters, in canonical spelling, begin with a match.
func Fits(tests []Test, letters []string) bool {
	for i, test := range tests {
		if i == len(letters) || !test(letters[i]) {
			return false
		}
	}
	return true
}
