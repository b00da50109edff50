// Package regex matches RE2 expressions over characters, in any encoding.
package regex

import (
	"regexp"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/syntax"
)

// Options say which spellings match.
type Options struct {
	Fold  pattern.Fold
	Exact bool
}

// A Regex is a compiled expression. It is safe for concurrent use.
type Regex struct{ first, longest *regexp.Regexp }

// Compile reads the expression text[from:to].
func Compile(what, text string, from, to int, opt Options) (*Regex, error) {
	expr := text[from:to]
	if opt.Fold&pattern.FoldCase != 0 {
		expr = "(?i)" + expr
	}
	first, err := regexp.Compile(expr)
	if err != nil {
		return nil, syntax.Errorf(what, text, from, "%v", err)
	}
	longest := regexp.MustCompile(expr)
	longest.Longest()
	return &Regex{first, longest}, nil
}

// Required returns lists of patterns; every match holds one of each list.
func (r *Regex) Required() [][]pattern.Pattern { return nil }

// MatchesEmpty reports whether a match may be empty.
func (r *Regex) MatchesEmpty() bool { return r.first.MatchString("") }

// A Matcher runs a Regex for one goroutine.
type Matcher struct {
	re      *Regex
	text    []byte
	offsets []int
}

// NewMatcher returns a Matcher.
func (r *Regex) NewMatcher() *Matcher { return &Matcher{re: r} }

func (m *Matcher) decode(enc *charset.Encoding, text []byte, shift charset.Shift) []byte {
	m.text, m.offsets = m.text[:0], m.offsets[:0]
	for at := 0; at < len(text); {
		c := enc.Decode(text[at:], shift)
		if c.Rune != charset.ShiftCode {
			m.text = append(m.text, string(c.Rune)...)
		}
		for len(m.offsets) < len(m.text) {
			m.offsets = append(m.offsets, at)
		}
		at, shift = at+c.Size, c.Shift
	}
	m.offsets = append(m.offsets, len(text))
	return m.text
}

// Match reports whether there is a match anywhere in text.
func (m *Matcher) Match(enc *charset.Encoding, text []byte, shift charset.Shift) bool {
	return m.re.first.Match(m.decode(enc, text, shift))
}

// MatchWhole reports whether all of text is a match.
func (m *Matcher) MatchWhole(enc *charset.Encoding, text []byte, shift charset.Shift) bool {
	at := m.re.longest.FindIndex(m.decode(enc, text, shift))
	return at != nil && at[0] == 0 && at[1] == len(m.text)
}

// Each yields successive matches that do not overlap.
func (m *Matcher) Each(enc *charset.Encoding, text []byte, shift charset.Shift, yield func(start, end int) bool) {
	for _, at := range m.re.first.FindAllIndex(m.decode(enc, text, shift), -1) {
		if !yield(m.offsets[at[0]], m.offsets[at[1]]) {
			return
		}
	}
}

// Find returns the leftmost-longest match that is not empty.
func (m *Matcher) Find(enc *charset.Encoding, text []byte, shift charset.Shift, final bool) (start, end int, found, needMore bool) {
	for _, at := range m.re.longest.FindAllIndex(m.decode(enc, text, shift), -1) {
		if at[0] < at[1] && (final || at[1] < len(m.text)) {
			return m.offsets[at[0]], m.offsets[at[1]], true, false
		}
	}
	return 0, 0, false, !final
}
