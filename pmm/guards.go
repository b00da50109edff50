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
	loose              // it may end before a mark
	mayBeginWithRepeat // which then must follow the letter that it stands for
)

func newGuards(m *Machine, patterns []Pattern, marks bool) guards {
	g := guards{marks: marks, of: make([]guard, len(m.order))}
	for p := range g.of {
		cells := m.cellsOf(int32(p))
		first, last := &m.cells[cells[0]], &m.cells[cells[len(cells)-1]]
		if first.LineEnd {
			g.of[p] |= beginsWithLineEnd
		}
		if first.Repeats != nil {
			g.of[p] |= mayBeginWithRepeat
		}
		if last.LineEnd {
			g.of[p] |= endsWithLineEnd
		}
		if patterns[m.owners[p]][0].Loose {
			g.of[p] |= loose
		} else if marks && len(first.Spellings) > 0 && len(first.Spellings[0][0]) > 0 && pattern.IsMark(first.Spellings[0][0][0][0]) {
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
	return s.m.opt.Fold.IsMark(s.after(at)) && pattern.TakesMarks(s.before(at, func(rune) bool { return false }))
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

// boundary returns the last character boundary that is not after at.
func (s *Scanner) boundary(at int) (int, charset.Shift) {
	from, shift := s.synced, s.shift
	if from > at {
		from, shift = 0, s.w.Shift
	}
	n, shift := s.m.enc.Sync(s.w.Text[from:], shift, at-from)
	return from + n, shift
}

// after returns the character that follows a boundary.
func (s *Scanner) after(at int) rune {
	c := charset.Char{Rune: charset.ShiftCode}
	if s.m.enc == charset.ISO2022JP {
		_, c.Shift = s.boundary(at)
	}
	for ; c.Rune == charset.ShiftCode && at < len(s.w.Text); at += c.Size {
		c = s.m.enc.Decode(s.w.Text[at:], c.Shift)
	}
	return c.Rune
}

// before returns the last character before a boundary that is not to be passed
// over. It looks no further back than every window can.
func (s *Scanner) before(at int, passOver func(rune) bool) rune {
	const farthest = 24
	for limit := max(at-farthest, 0); at > limit; {
		start, shift := s.boundary(at - 1)
		if r := s.m.enc.Decode(s.w.Text[start:], shift).Rune; r != charset.ShiftCode && !passOver(r) {
			return r
		}
		at = start
	}
	return charset.Invalid
}

// repeatsOther reports whether a match begins with a repeat sign that stands
// for another letter than the pattern's first.
func (s *Scanner) repeatsOther(p int32, start int) bool {
	if !pattern.IsRepeat(s.after(start)) {
		return false
	}
	letter := s.before(start, func(r rune) bool { return pattern.IsRepeat(r) || s.m.opt.Fold.IsMark(r) })
	return !s.m.cells[s.m.cellsOf(p)[0]].Repeats.Has(pattern.Repeated(letter))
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

// allowed applies a pattern's guards. Parted says that a mark follows the match.
func (s *Scanner) allowed(p int32, start, end int, parted bool) bool {
	g := s.m.guards.of[p]
	return !(parted && g&loose == 0 ||
		g&beginsWithLineEnd != 0 && s.partsCRLF(start) ||
		g&endsWithLineEnd != 0 && s.partsCRLF(end) ||
		g&beginsWithMark != 0 && s.partsMark(start) ||
		g&mayBeginWithRepeat != 0 && s.repeatsOther(p, start))
}
