package charset

import "encoding/binary"

// Plain returns the length of the prefix of text that reads the same in all
// ASCII-compatible encodings. It ends at the first NUL, ESC or byte from 0x80 up.
func Plain(text []byte) int {
	n := plainByVectors(text)
	return n + plainByWords(text[n:])
}

// plainByWords is Plain in portable Go.
func plainByWords(text []byte) int {
	rest := text
	for len(rest) >= 32 {
		a, b := binary.LittleEndian.Uint64(rest), binary.LittleEndian.Uint64(rest[8:])
		c, d := binary.LittleEndian.Uint64(rest[16:]), binary.LittleEndian.Uint64(rest[24:])
		if (unplain(a)|unplain(b)|unplain(c)|unplain(d))&highBits != 0 {
			break
		}
		rest = rest[32:]
	}
	for len(rest) > 0 && isPlain(rest[0]) {
		rest = rest[1:]
	}
	return len(text) - len(rest)
}

func isPlain(b byte) bool { return b != 0 && b != esc && b < 0x80 }

// unplain sets the high bit of some byte exactly if one of w's is not plain.
// Subtracting one sets it for 0 and keeps it for all above 0x80; flipping ESC's
// bits first does the same for ESC and for 0x80.
func unplain(w uint64) uint64 { return (w - eachByte) | ((w ^ esc*eachByte) - eachByte) }
