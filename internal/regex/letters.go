package regex

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/pattern"
)

const (
	maxMarks = 3 // no character is composed of a letter and more marks
	maxUnit  = 4 // the most bytes of a code or a shift code
)

// A cursor is a place between two letters.
type cursor struct {
	at    int
	mark  rune // the second character of the code before at, if yet to be read
	shift charset.Shift
}

// A letter is what an automaton takes in one step: a character with the marks
// that it composes with, a line end, an invalid unit, or the edge of the text.
type letter struct {
	start  int
	class  class
	unsure bool // more text could make it another
}

func (opt Options) isMark(r rune) bool { return r >= 0x300 && !opt.Exact && opt.Fold.IsMark(r) }

// compose returns the character that the longest possible beginning of a letter
// with its marks makes, and the length of that beginning.
func (opt Options) compose(runes []rune) (r rune, used int) {
	for used = len(runes); used > 1; used-- {
		form := norm.NFC
		if last := runes[used-1]; opt.Fold&pattern.FoldWidth != 0 && (last == 'ﾞ' || last == 'ﾟ' || 'ｦ' <= runes[0] && runes[0] <= 'ﾝ') {
			form = norm.NFKC
		}
		composed := form.String(string(runes[:used]))
		if r, size := utf8.DecodeRuneInString(composed); size == len(composed) {
			return r, used
		}
	}
	return runes[0], 1
}

// unit returns the next unit that is not a shift code, and moves c past it.
// At the end of the text its Size is 0.
func (m *Matcher) unit(text []byte, c *cursor) charset.Char {
	for c.at < len(text) {
		ch := m.enc.Decode(text[c.at:], c.shift)
		if c.at, c.shift = c.at+ch.Size, ch.Shift; ch.Rune != charset.ShiftCode {
			return ch
		}
	}
	return charset.Char{Rune: charset.Invalid}
}

// read returns the letter at c and moves c past it.
func (m *Matcher) read(text []byte, c *cursor) letter {
	if c.mark != 0 {
		l := letter{start: c.at, class: m.classOf(c.mark)}
		c.mark = 0
		return l
	}
	// A known code before another known code needs no decoding.
	if first, size := m.known(text, c.at); first != unseen {
		if second, _ := m.known(text, c.at+size); second != unseen {
			c.at += size
			return letter{start: c.at - size, class: first}
		}
	}
	ch := m.unit(text, c)
	l := letter{start: c.at - ch.Size}
	switch {
	case ch.Size == 0:
		l.class, l.unsure = edge, true
		return l
	case ch.Rune < 0:
		l.class, l.unsure = invalid, l.start+maxUnit > len(text)
		return l
	case ch.Mark != 0:
		l.class, c.mark = m.classOf(ch.Rune), ch.Mark
		return l
	}
	m.learn(text[l.start:c.at], ch.Rune)
	r := ch.Rune
	if r == '\r' || r > ' ' && !m.re.opt.Exact {
		r, l.unsure = m.join(r, text, c)
	}
	l.class = m.classOf(r)
	return l
}

// join moves c past what makes one letter with r, and returns that letter.
func (m *Matcher) join(r rune, text []byte, c *cursor) (joined rune, unsure bool) {
	runes, ends, n := [1 + maxMarks]rune{r}, [1 + maxMarks]cursor{*c}, 1
	for ahead := *c; n < len(runes); n++ {
		ch := m.unit(text, &ahead)
		unsure = ch.Rune < 0 && ahead.at-ch.Size+maxUnit > len(text)
		if r == '\r' && ch.Rune == '\n' {
			*c = ahead
			return '\n', false
		}
		if r == '\r' || !m.re.opt.isMark(ch.Rune) {
			break
		}
		runes[n], ends[n] = ch.Rune, ahead
	}
	if n > 1 {
		r, n = m.re.opt.compose(runes[:n])
		*c = ends[n-1]
	}
	return r, unsure
}

// plain reports whether r is read the same whatever precedes it, and changes
// no letter before it. Only such characters enter the tables of codes.
func (m *Matcher) plain(r rune) bool { return r != '\r' && !m.re.opt.isMark(r) }

func (m *Matcher) classOf(r rune) class {
	if r > 0xFFFF {
		return m.re.alphabet.classOf(r)
	}
	if m.runes[r] != unseen {
		return m.runes[r]
	}
	c := m.re.alphabet.classOf(r)
	if m.plain(r) {
		m.runes[r] = c
	}
	return c
}
