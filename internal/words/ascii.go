package words

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

const ones = 0x0101010101010101

// within sets the high bit of each byte of x that is from low to high. All are ASCII.
func within(x uint64, low, high byte) uint64 {
	return (x + ones*uint64(0x80-low)) &^ (x + ones*uint64(0x7F-high))
}

// wordBits has a bit for each letter, digit and underscore of a block of up to 64
// bytes. Taking words from it saves a badly predicted branch at each of their ends.
func wordBits(block []byte) (mask uint64) {
	n := len(block)
	if cap(block) < (n+7)&^7 {
		var padded [64]byte
		copy(padded[:], block)
		block = padded[:]
	}
	for i := 0; i < n; i += 8 {
		x := binary.LittleEndian.Uint64(block[i:i+8]) & (ones * 0x7F)
		x = (within(x|ones*0x20, 'a', 'z') | within(x, '0', '9') | within(x, '_', '_')) & (ones * 0x80)
		mask |= x * 0x0002040810204081 >> 56 << i // gathers the high bits
	}
	return mask & (1<<n - 1)
}

func isLetter(b byte) bool { return (b|0x20)-'a' < 26 }
func isDigit(b byte) bool  { return b-'0' < 10 }

// joins reports whether Unicode's rules keep three bytes in one word, as in it's and 1,000.
func joins(before, mark, after byte) bool {
	switch {
	case isLetter(after):
		return (mark == '.' || mark == '\'' || mark == ':') && isLetter(before)
	case isDigit(after):
		return (mark == '.' || mark == '\'' || mark == ',' || mark == ';') && isDigit(before)
	}
	return false
}

// splitASCII adds the words of text[from:], which is ASCII.
func (a *analyser) splitASCII(text []byte, from int) {
	start := -1 // of a word that goes on after the run in hand
	for base := from; base < len(text); base += 64 {
		for mask := wordBits(text[base:min(base+64, len(text))]); mask != 0; {
			after := mask + mask&-mask // the carry clears the lowest run and lands behind it
			end := base + bits.TrailingZeros64(after)
			if start < 0 {
				start = base + bits.TrailingZeros64(mask)
			}
			mask &= after
			if end < len(text) && text[end] != ' ' && goesOn(text, end) {
				continue
			}
			if text[start] != '_' || len(bytes.Trim(text[start:end], "_")) > 0 {
				a.add(text, start, end, 0)
			}
			start = -1
		}
	}
}

// goesOn reports whether a word that has reached text[i] takes that in too.
func goesOn(text []byte, i int) bool {
	b := text[i]
	return isLetter(b) || isDigit(b) || b == '_' || i+1 < len(text) && joins(text[i-1], b, text[i+1])
}
