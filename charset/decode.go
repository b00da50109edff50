package charset

import (
	"unicode/utf16"
	"unicode/utf8"
)

// The values of [Char.Rune] for units that are not characters.
const (
	Invalid   rune = -1 // ill-formed bytes, or an unassigned code
	ShiftCode rune = -2 // an escape sequence of ISO-2022-JP
)

const (
	firstAstral = 0x10000 // the first rune beyond the BMP
	eucShift2   = 0x8E    // begins a half-width kana
	eucShift3   = 0x8F    // begins a JIS X 0212 code
)

// A Char is a decoded unit.
type Char struct {
	Rune  rune  // the character, Invalid or ShiftCode
	Mark  rune  // a combining mark that the same code stands for too, or 0
	Size  int   // in bytes, at least 1
	Shift Shift // the shift after the unit
}

// Decode returns the first unit of text, which must not be empty and is read in
// shift s. A code that the end of text cuts short is Invalid.
func (e *Encoding) Decode(text []byte, s Shift) Char {
	b := text[0]
	if b < utf8.RuneSelf && e.keepsASCII() {
		return Char{Rune: rune(b), Size: 1}
	}
	switch e.form {
	case formUTF8:
		r, size := utf8.DecodeRune(text)
		if size == 1 {
			r = Invalid
		}
		return Char{Rune: r, Size: size}
	case formJIS:
		return decodeJIS(text, s)
	case formUTF16LE, formUTF16BE:
		return e.decodeUTF16(text)
	}
	t := e.table()
	switch {
	case len(text) < 2 || !e.lead.has(b):
	case !e.trail.has(text[1]):
		if e.form == formGB18030 && isDigit(text[1]) {
			return e.decodeGBFour(text)
		}
	case b != eucShift3 || e.form != formEUC:
		return t.char(t.two[planeIndex(b, text[1])], 2, 0)
	case len(text) > 2 && e.trail.has(text[2]):
		return t.char(t.three[planeIndex(text[1], text[2])], 3, 0)
	default:
		return Char{Rune: Invalid, Size: 2}
	}
	return Char{Rune: t.one[b], Size: 1}
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// decodeGBFour reads a GB18030 unit that begins with a lead byte and a digit.
func (e *Encoding) decodeGBFour(text []byte) Char {
	if len(text) < 3 || !e.lead.has(text[2]) {
		return Char{Rune: Invalid, Size: 2}
	}
	if len(text) < 4 || !isDigit(text[3]) {
		return Char{Rune: Invalid, Size: 3}
	}
	i := gbIndex(text)
	if i < gbBMPCodes {
		return Char{Rune: e.table().four[i], Size: 4}
	}
	if r := rune(i - gbAstralIndex + firstAstral); firstAstral <= r && r <= utf8.MaxRune {
		return Char{Rune: r, Size: 4}
	}
	return Char{Rune: Invalid, Size: 4}
}

func (e *Encoding) decodeUTF16(text []byte) Char {
	if len(text) < 2 {
		return Char{Rune: Invalid, Size: 1}
	}
	r := e.word(text)
	if !utf16.IsSurrogate(r) {
		return Char{Rune: r, Size: 2}
	}
	if len(text) >= 4 {
		if r := utf16.DecodeRune(r, e.word(text[2:])); r != utf8.RuneError {
			return Char{Rune: r, Size: 4}
		}
	}
	return Char{Rune: Invalid, Size: 2}
}

// word returns the first 16 bits of UTF-16 text.
func (e *Encoding) word(text []byte) rune {
	if e.form == formUTF16LE {
		return rune(text[1])<<8 | rune(text[0])
	}
	return rune(text[0])<<8 | rune(text[1])
}
