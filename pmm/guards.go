package pmm

import (
	"sigma/charset"
	"sigma/internal/pattern"
)

// guards are the conditions on what stands beside a match. They are checked
// on matches only, which keeps looking ahead out of the automaton.
type guards struct {
	marks bool    // a match must not part a letter from its marks
	of    []guard // by pattern
}

type guard uint8

const (
	beginsWithLineEnd guard = 1 << iota // so not at the LF of a CRLF
	endsWithLineEnd                     // so not at the CR of one
	beginsWithMark
)

func newGuards(m *Machine, marks bool) guards {
	g := guards{marks: marks, of: make([]guard, len(m.order))}
	for p := range g.of {
		cells := m.cellsOf(int32(p))
		first, last := &m.cells[cells[0]], &m.cells[cells[len(cells)-1]]
		if first.LineEnd {
			g.of[p] |= beginsWithLineEnd
		}
		if last.LineEnd {
			g.of[p] |= endsWithLineEnd
		}
		if marks && len(first.Spellings) > 0 && len(first.Spellings[0][0]) > 0 && pattern.IsMark(first.Spellings[0][0][0][0]) {
			g.of[p] |= beginsWithMark
		}
	}
	return g
}

// partsMark reports whether a combining mark stands at the given boundary and
// belongs to the character before it.
func (s *Scanner) partsMark(at int) bool {
	text := s.w.Text
	if at == len(text) || at == 0 {
		return false
	}
	if s.m.enc == charset.UTF8 && surelyNoMark(text, at) {
		return false
	}
	return pattern.IsMark(s.m.enc.Decode(text[at:], 0).Rune) && pattern.TakesMarks(s.before(at))
}

// surelyNoMark tells from the first bytes of a UTF-8 code that it is no mark,
// for nearly all the characters of Japanese and European texts.
func surelyNoMark(text []byte, at int) bool {
	b := text[at]
	if b == 0xE3 && at+2 < len(text) {
		low := uint(text[at+1]&0x3F)<<6 | uint(text[at+2]&0x3F)
		return low-0x2A > 5 && low-0x99 > 1 // not U+302A-302F, U+3099 or U+309A
	}
	return b < 0xCC || 0xE4 <= b && b <= 0xE9
}

// before returns the character that ends at the given boundary, in an encoding
// that has no shift codes.
func (s *Scanner) before(at int) rune {
	from := s.synced
	if from >= at {
		from = 0
	}
	start, _ := s.m.enc.Sync(s.w.Text[from:], 0, at-1-from)
	return s.m.enc.Decode(s.w.Text[from+start:], 0).Rune
}

// partsCRLF reports whether the given boundary is within a CRLF.
func (s *Scanner) partsCRLF(at int) bool {
	crlf := "\r\n"
	switch s.m.enc {
	case charset.UTF16LE:
		crlf = "\r\x00\n\x00"
	case charset.UTF16BE:
		crlf = "\x00\r\x00\n"
	}
	half := len(crlf) / 2
	return at >= half && at+half <= len(s.w.Text) && string(s.w.Text[at-half:at+half]) == crlf
}

func (s *Scanner) allowed(g guard, start, end int) bool {
	return !(g&beginsWithLineEnd != 0 && s.partsCRLF(start) ||
		g&endsWithLineEnd != 0 && s.partsCRLF(end) ||
		g&beginsWithMark != 0 && s.partsMark(start))
}
