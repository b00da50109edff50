package charset

import (
	"bytes"
	"encoding/binary"
)

// plainBlock is how much Plain tests at once: little enough to stay in the
// first-level cache for its three passes.
const plainBlock = 4 << 10

// Plain returns the length of the prefix of text that reads the same in all
// ASCII-compatible encodings. It ends at the first NUL, ESC or byte from 0x80 up.
func Plain(text []byte) int {
	n := 0
	for len(text)-n >= plainBlock && isPlainBlock((*[plainBlock]byte)(text[n:])) {
		n += plainBlock
	}
	return n + plainByWords(text[n:])
}

// isPlainBlock leaves NUL and ESC to bytes.IndexByte, whose vector instructions
// make three passes faster than one by words.
func isPlainBlock(block *[plainBlock]byte) bool {
	le := binary.LittleEndian
	for i := 0; i <= plainBlock-128; i += 128 {
		b := (*[128]byte)(block[i:])
		w := le.Uint64(b[0:]) | le.Uint64(b[8:]) | le.Uint64(b[16:]) | le.Uint64(b[24:]) |
			le.Uint64(b[32:]) | le.Uint64(b[40:]) | le.Uint64(b[48:]) | le.Uint64(b[56:]) |
			le.Uint64(b[64:]) | le.Uint64(b[72:]) | le.Uint64(b[80:]) | le.Uint64(b[88:]) |
			le.Uint64(b[96:]) | le.Uint64(b[104:]) | le.Uint64(b[112:]) | le.Uint64(b[120:])
		if w&highBits != 0 {
			return false
		}
	}
	return bytes.IndexByte(block[:], 0) < 0 && bytes.IndexByte(block[:], esc) < 0
}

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
