package layout

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"sigma/charset"
)

// standsAlone reports whether a byte of text that equals an ASCII sign is that sign.
func standsAlone(enc *charset.Encoding, sign byte) bool {
	switch enc {
	case charset.UTF8, charset.EUCJP, charset.EUCJIS2004, charset.Windows1252:
		return true
	case charset.ISO2022JP, charset.UTF16LE, charset.UTF16BE:
		return false
	}
	// Later bytes begin at 0x40, but for the digits of GB18030.
	return sign < '0' || '9' < sign && sign < 0x40
}

// indexNear is indexFrom for a byte that is likely to be close. Two words are
// tested in less time than a call to the vector search takes.
func indexNear(text []byte, at int, c byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for limit := min(at+16, len(text)-7); at < limit; at += 8 {
		word := binary.LittleEndian.Uint64(text[at:]) ^ ones*uint64(c)
		if zeros := (word - ones) &^ word & highs; zeros != 0 {
			return at + bits.TrailingZeros64(zeros)/8
		}
	}
	return indexFrom(text, at, c)
}

// appendSigns appends a likeness of text, of the same length, in which bytes
// can be searched for: an ASCII character stands at the offset of its code,
// and every other byte is 0x80.
func appendSigns(dst, text []byte, enc *charset.Encoding, shift charset.Shift) []byte {
	dst = slices.Grow(dst, len(text))
	for len(text) > 0 {
		c := enc.Decode(text, shift)
		first := byte(0x80)
		if 0 <= c.Rune && c.Rune < 0x80 {
			first = byte(c.Rune)
		}
		dst = append(dst, first)
		for range c.Size - 1 {
			dst = append(dst, 0x80)
		}
		text, shift = text[c.Size:], c.Shift
	}
	return dst
}
