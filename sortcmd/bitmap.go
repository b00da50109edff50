package sortcmd

import "sigma/internal/pattern"

// A bitmap is a set of characters below U+10000, small enough for the first cache.
type bitmap [1 << 10]uint64

func newBitmap(set pattern.Set) *bitmap {
	b := new(bitmap)
	for _, span := range set {
		for r, last := span[0], min(span[1], 0xFFFF); r <= last; {
			if r&63 == 0 && r+63 <= last {
				b[r>>6] = ^uint64(0)
				r += 64
			} else {
				b[r>>6] |= 1 << (r & 63)
				r++
			}
		}
	}
	return b
}

// span passes over the members that stand in decoded text from at on, and
// returns where they end.
func (b *bitmap) span(text []byte, at int) int {
	for at < len(text) {
		// Each size has a loop or a test of its own, so that the next offset
		// comes from the branch predictor and does not wait for a load.
		for at+2 < len(text) && text[at]&0xF0 == 0xE0 {
			word := uint(text[at]&15)<<6 | uint(text[at+1]&63)
			if b[word]>>(text[at+2]&63)&1 == 0 {
				return at
			}
			at += 3
		}
		if at == len(text) {
			break
		}
		switch c := text[at]; {
		case c < 0x80 && b[c>>6]>>(c&63)&1 != 0:
			at++
		case c&0xE0 == 0xC0 && at+1 < len(text) && b[c&31]>>(text[at+1]&63)&1 != 0:
			at += 2
		default:
			return at
		}
	}
	return at
}

// hasLong reports whether three bytes are one character, and a member.
func (b *bitmap) hasLong(char []byte) bool {
	return char[0]&0xF0 == 0xE0 && b[uint(char[0]&15)<<6|uint(char[1]&63)]>>(char[2]&63)&1 != 0
}
