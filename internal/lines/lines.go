// Package lines finds the bytes of line ends, CR and LF, in any encoding.
package lines

import (
	"encoding/binary"
	"math/bits"

	"sigma/charset"
)

// Width returns the size of a CR or an LF.
func Width(enc *charset.Encoding) int {
	if enc == charset.UTF16LE || enc == charset.UTF16BE {
		return 2
	}
	return 1
}

// Next returns the offset of the first CR or LF in text, or -1. The text must
// begin on a character boundary.
func Next(enc *charset.Encoding, text []byte) int {
	if Width(enc) == 1 {
		return index(text)
	}
	for from := 0; ; {
		i := index(text[from:])
		if i < 0 {
			return -1
		}
		if i += from; isWide(enc, text, i&^1) {
			return i &^ 1
		}
		from = i + 1
	}
}

// AppendAll appends base plus the offset of every CR and LF in text, which is
// far quicker than a call of Next for each.
func AppendAll(ends []int32, enc *charset.Encoding, text []byte, base int) []int32 {
	at := 0
	if Width(enc) == 1 {
		ends, at = appendAll(ends, text, base)
	}
	for ; ; at += Width(enc) {
		n := Next(enc, text[at:])
		if n < 0 {
			return ends
		}
		at += n
		ends = append(ends, int32(base+at))
	}
}

// Last returns the offset of the last CR or LF in text, or -1. The text must
// begin on a character boundary.
func Last(enc *charset.Encoding, text []byte) int {
	for {
		i := lastIndex(text)
		if i < 0 || Width(enc) == 1 {
			return i
		}
		if isWide(enc, text, i&^1) {
			return i &^ 1
		}
		text = text[:i&^1]
	}
}

func isWide(enc *charset.Encoding, text []byte, at int) bool {
	if at+1 >= len(text) {
		return false
	}
	low, high := text[at], text[at+1]
	if enc == charset.UTF16BE {
		low, high = high, low
	}
	return high == 0 && (low == '\n' || low == '\r')
}

// ends sets the top bit of each byte of a word that is CR or LF, and no other.
func ends(word uint64) uint64 {
	const each, low = 0x0101010101010101, 0x7F7F7F7F7F7F7F7F
	lf, cr := word^'\n'*each, word^'\r'*each
	return ^((lf&low+low|lf)&(cr&low+low|cr) | low)
}

// indexPlain is the twin of index in plain Go.
func indexPlain(text []byte) int {
	i := 0
	for ; i+8 <= len(text); i += 8 {
		if found := ends(binary.LittleEndian.Uint64(text[i:])); found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
	for ; i < len(text); i++ {
		if text[i] == '\n' || text[i] == '\r' {
			return i
		}
	}
	return -1
}

func lastIndex(text []byte) int {
	i := len(text)
	for ; i >= 8; i -= 8 {
		if found := ends(binary.LittleEndian.Uint64(text[i-8:])); found != 0 {
			return i - 1 - bits.LeadingZeros64(found)/8
		}
	}
	for i--; i >= 0 && text[i] != '\n' && text[i] != '\r'; i-- {
	}
	return i
}
