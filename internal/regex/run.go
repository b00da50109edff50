package regex

import "encoding/binary"

// skim moves c over known codes for as long as d has known transitions that
// need no attention, and returns the state there. It ends between letters.
func (m *Matcher) skim(d *dfa, s state, text []byte, c *cursor, final bool) state {
	if c.mark != 0 || m.layout == shifted {
		return s
	}
	if m.re.prefix != nil && m.layout == utf8Runes && final && d.goal != wholeMatch && idle(d.flags(s)) {
		m.jump(text, c)
	}
	to, at := m.run(d.next, s, text, c.at)
	// The loops do not look ahead. In the rare case that a mark stopped them, or
	// may yet come, they go again with its letter cut off.
	if at > c.at && (!final && at+maxUnit > len(text) || at < len(text) && m.markAt(text, at)) {
		to, at = m.run(d.next, s, text[:at-1], c.at)
	}
	c.at = at
	return to
}

func (m *Matcher) markAt(text []byte, at int) bool {
	c, _ := m.known(text, at)
	return c == unseen && m.re.opt.isMark(m.enc.Decode(text[at:], 0).Rune)
}

func (m *Matcher) run(next []state, s state, text []byte, at int) (state, int) {
	switch m.layout {
	case utf8Runes:
		return runUTF8(next, m.codes, s, text, at)
	case bytePairs:
		return runPairs(next, m.codes, s, text, at)
	}
	for ; at+1 < len(text); at += 2 {
		to := next[s+state(m.codes[uint16(text[at+m.high])<<8|uint16(text[at+1-m.high])])]
		if to <= 0 {
			break
		}
		s = to
	}
	return s, at
}

func runUTF8(next []state, codes *codeTable, s state, text []byte, at int) (state, int) {
	for uint(at) < uint(len(text)) {
		// Japanese is mostly three-byte codes, so take them two to a load.
		for text[at] >= 0xE0 && at+8 <= len(text) {
			w := binary.LittleEndian.Uint64(text[at : at+8])
			if w&0xC0C0F0_C0C0F0 != 0x8080E0_8080E0 {
				break
			}
			both := w&0x0F_00000F<<12 | w>>2&0xFC0_000FC0 | w>>16&0x3F_00003F
			first, second := uint16(both), uint16(both>>24)
			if first < 0x800 || second < 0x800 {
				break
			}
			mid := next[uint32(s)+uint32(codes[first])]
			if mid <= 0 {
				return s, at
			}
			to := next[uint32(mid)+uint32(codes[second])]
			if to <= 0 {
				return mid, at + 3
			}
			s, at = to, at+6
		}
		r, size := uint16(text[at]), 1
		if r >= 0x80 {
			// One load and one test check all the bytes of a code.
			var w uint32
			if rest := text[at:]; len(rest) >= 4 {
				w = binary.LittleEndian.Uint32(rest)
			} else if len(rest) >= 2 {
				if w = uint32(binary.LittleEndian.Uint16(rest)); len(rest) == 3 {
					w |= uint32(rest[2]) << 16
				}
			}
			if w&0xC0C0F0 == 0x8080E0 {
				if r, size = uint16(w<<12|w>>2&0xFC0|w>>16&0x3F), 3; r < 0x800 {
					break
				}
			} else if w&0xC0E0 == 0x80C0 && r >= 0xC2 {
				r, size = uint16(w&0x1F<<6|w>>8&0x3F), 2
			} else {
				break
			}
		}
		to := next[uint32(s)+uint32(codes[r])]
		if to <= 0 {
			break
		}
		s, at = to, at+size
	}
	return s, at
}

func runPairs(next []state, codes *codeTable, s state, text []byte, at int) (state, int) {
	for uint(at) < uint(len(text)) {
		b := text[at]
		c, size := codes[b], 1
		if c == unseen && b >= 0x80 && at+1 < len(text) {
			c, size = codes[uint16(b)<<8|uint16(text[at+1])], 2
		}
		to := next[uint32(s)+uint32(c)]
		if to <= 0 {
			break
		}
		s, at = to, at+size
	}
	return s, at
}
