package markup

import (
	"bytes"
	"strconv"
	"sync"
	"unicode"
	"unicode/utf8"

	"sigma/charset"
)

// appendGaiji appends the character that a note describes, or 〓 if the note
// gives no code. The note comes without its brackets.
func appendGaiji(dst, note []byte) []byte {
	// Codes within 「」 or an inner note are those of the character's parts.
	depth := 0
	previous := rune(0)
	for i := 0; i < len(note); {
		r, size := utf8.DecodeRune(note[i:])
		switch {
		case r == '「' || r == '［':
			depth++
		case r == '」' || r == '］':
			depth = max(depth-1, 0)
		case depth > 0:
		case r == 'U':
			if c, ok := unicodeCode(note[i:]); ok {
				return utf8.AppendRune(dst, c)
			}
		case (r == '1' || r == '2') && previous != '-' && (previous < '0' || previous > '9'):
			if c, ok := jisCode(note[i:]); ok {
				if dst = utf8.AppendRune(dst, c.Rune); c.Mark != 0 {
					dst = utf8.AppendRune(dst, c.Mark)
				}
				return dst
			}
		}
		previous, i = r, i+size
	}
	return append(dst, "〓"...)
}

// unicodeCode reads a code such as U+546D.
func unicodeCode(text []byte) (rune, bool) {
	text, ok := bytes.CutPrefix(text, []byte("U+"))
	if !ok {
		if text, ok = bytes.CutPrefix(text, []byte("UCS-")); !ok {
			return 0, false
		}
	}
	digits := len(text) - len(bytes.TrimLeft(text, "0123456789ABCDEFabcdef"))
	n, err := strconv.ParseInt(string(text[:digits]), 16, 32)
	r := rune(n)
	return r, err == nil && digits >= 4 && utf8.ValidRune(r) && !unicode.IsControl(r)
}

var jisX0213 = sync.OnceValues(func() (*charset.Encoding, error) { return charset.Lookup("euc-jis-2004") })

// jisCode reads a plane, row and cell of JIS X 0213, such as 2-12-11.
func jisCode(text []byte) (charset.Char, bool) {
	var part [3]int
	n := 0
	for _, b := range text {
		if b == '-' {
			n++
		} else if b < '0' || b > '9' {
			break
		} else {
			part[n] = part[n]*10 + int(b-'0')
		}
		if n == len(part) || part[n] > 94 {
			return charset.Char{}, false
		}
	}
	plane, row, cell := part[0], part[1], part[2]
	enc, err := jisX0213()
	if err != nil || plane > 2 || row == 0 || cell == 0 {
		return charset.Char{}, false
	}
	code := []byte{0x8F, byte(0xA0 + row), byte(0xA0 + cell)}
	c := enc.Decode(code[2-plane:], 0)
	return c, c.Rune > 0
}
