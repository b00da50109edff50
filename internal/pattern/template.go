package pattern

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Template is what replaces a match: literal texts, and the characters that
// the pattern's pictures matched.
type Template []Fill

// A Fill is literal Text or, if that is empty, the character of a Picture,
// counted from 0. A picture with a count is so many pictures.
type Fill struct {
	Text    string
	Picture int
}

// Pictures returns how many characters of the pattern are pictures.
func (p Pattern) Pictures() int {
	n := 0
	for _, part := range p {
		n += part.Count
	}
	return n
}

// ParseTemplate reads the replacement for a pattern with so many pictures. Its
// own pictures stand for the last of those, and {1}, {2}, ... for any.
func ParseTemplate(what, text string, pictures int, literal bool) (Template, error) {
	if text == "" {
		return nil, nil
	}
	p := parser{what: what, text: text}
	if err := p.checkText(); err != nil || literal {
		return Template{{Text: text}}, err
	}
	const unnumbered = -1
	var t Template
	endRun := func() {
		if len(p.run) > 0 {
			t, p.run = append(t, Fill{Text: string(p.run)}), p.run[:0]
		}
	}
	for taken := 0; p.at < len(text); {
		start := p.at
		if !p.accept("{") {
			r, err := p.character("")
			if err != nil {
				return nil, err
			}
			p.run = utf8.AppendRune(p.run, r)
			continue
		}
		endRun()
		digits, _, closed := strings.Cut(text[p.at:], "}")
		if n, err := strconv.ParseUint(digits, 10, 30); err == nil && closed {
			if n < 1 || int(n) > pictures {
				return nil, p.errorf(start, "there is no picture %d; X has %d", n, pictures)
			}
			t, p.at = append(t, Fill{Picture: int(n) - 1}), p.at+len(digits)+1
			continue
		}
		part, err := p.picture(start)
		if err != nil {
			return nil, err
		}
		if taken += part.Count; taken > pictures {
			return nil, p.errorf(start, "more pictures than the %d of X", pictures)
		}
		t = append(t, slices.Repeat([]Fill{{Picture: unnumbered}}, part.Count)...)
	}
	endRun()
	for i := len(t) - 1; i >= 0; i-- {
		if t[i].Picture == unnumbered {
			pictures--
			t[i].Picture = pictures
		}
	}
	return t, nil
}
