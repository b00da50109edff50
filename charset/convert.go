package charset

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// AppendUTF8 decodes text, read in shift s, and appends it to dst. It returns
// the shift at the end, and the offset of the first invalid unit or -1. Each
// invalid unit becomes U+FFFD.
func (e *Encoding) AppendUTF8(dst, text []byte, s Shift) (out []byte, after Shift, invalid int) {
	if e.form == formUTF8 && utf8.Valid(text) {
		return append(dst, text...), 0, -1
	}
	dst = slices.Grow(dst, len(text)+len(text)/2)
	invalid = -1
	for i := 0; i < len(text); {
		var n int
		if e.keepsASCII() {
			dst, n = e.appendCommon(dst, text[i:])
			if i += n; i == len(text) {
				break
			}
		}
		c := e.Decode(text[i:], s)
		if c.Rune == Invalid && invalid < 0 {
			invalid = i
		}
		if c.Rune != ShiftCode {
			dst = utf8.AppendRune(dst, c.Rune) // U+FFFD for Invalid
		}
		if c.Mark != 0 {
			dst = utf8.AppendRune(dst, c.Mark)
		}
		i, s = i+c.Size, c.Shift
	}
	return dst, s, invalid
}

// appendCommon is AppendUTF8's fast path. It converts ASCII, and two-byte codes
// that take three bytes in UTF-8, up to the first other unit.
func (e *Encoding) appendCommon(dst, text []byte) (out []byte, n int) {
	var two *plane
	for n < len(text) {
		b := text[n]
		if b < utf8.RuneSelf {
			if n+8 <= len(text) && binary.LittleEndian.Uint64(text[n:])&highBits == 0 {
				dst = binary.LittleEndian.AppendUint64(dst, binary.LittleEndian.Uint64(text[n:]))
				n += 8
			} else {
				dst = append(dst, b)
				n++
			}
			continue
		}
		if two == nil {
			if !e.lead.has(b) {
				break
			}
			two = e.table().two
		}
		if n+1 == len(text) {
			break
		}
		c := two[planeIndex(b, text[n+1])]
		if c < 0x800 || c >= firstAstral {
			break
		}
		dst = append(dst, 0xE0|byte(c>>12), 0x80|byte(c>>6)&0x3F, 0x80|byte(c)&0x3F)
		n += 2
	}
	return dst, n
}

// An UnencodableError reports a character that an encoding cannot hold.
type UnencodableError struct {
	Rune     rune
	Offset   int64 // of the character in the input, in bytes
	Encoding *Encoding
}

func (e *UnencodableError) Error() string {
	name := fmt.Sprintf("%U", e.Rune)
	if unicode.IsGraphic(e.Rune) {
		name = fmt.Sprintf("%c (%s)", e.Rune, name)
	}
	return fmt.Sprintf("%s cannot hold the character %s at offset %d", e.Encoding.name, name, e.Offset)
}

// AppendEncoded encodes UTF-8 text and appends it to dst, which ends in shift
// s. It returns the shift at the new end; see [Encoding.AppendShift] for
// returning to ASCII.
//
// Where the encoding holds only a character's [Twin] or its composed form, that
// is written. Otherwise the error is an [*UnencodableError], and out ends before
// the character. Bytes that are not UTF-8 are kept, or become U+FFFD in UTF-16.
func (e *Encoding) AppendEncoded(dst []byte, text string, s Shift) (out []byte, after Shift, err error) {
	if e.form == formUTF8 {
		return append(dst, text...), 0, nil
	}
	enc := encoder{to: e, out: dst, shift: s}
	for i := 0; i < len(text) && err == nil; {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size == 1 {
			enc.putInvalid([]byte{text[i]})
		} else {
			err = enc.put(r, int64(i))
		}
		i += size
	}
	return enc.out, enc.shift, err
}

// An encoder appends characters to a buffer. It can take the last one back, to
// join it with a combining mark.
type encoder struct {
	to    *Encoding
	out   []byte
	shift Shift

	last      rune  // the last character, or 0 if there is none to take back
	lastStart int   // len(out) before it
	lastShift Shift // the shift before it
}

// put appends r, which is at the given offset of the input.
func (enc *encoder) put(r rune, offset int64) error {
	if enc.to.jisX0213 && endsJISX0213Pair(r) && enc.rewrite(enc.last, r) {
		return nil
	}
	if enc.write(r, 0) || enc.join(r) {
		return nil
	}
	if twin := Twin(r); twin != 0 && enc.write(twin, 0) {
		return nil
	}
	// Some characters, such as the compatibility kanji, compose all alone.
	if composed := []rune(norm.NFC.String(string(r))); len(composed) == 1 && enc.write(composed[0], 0) {
		return nil
	}
	return &UnencodableError{Rune: r, Offset: offset, Encoding: enc.to}
}

// write appends the preferred code for r and mark, if there is one. Using it
// even where the present shift has another returns JIS to ASCII before blanks
// and line ends, as other readers require.
func (enc *encoder) write(r, mark rune) bool {
	var room [shiftCount]Code
	codes := enc.to.AppendCodes(room[:0], r, mark)
	if len(codes) == 0 {
		return false
	}
	c := &codes[0]
	enc.last, enc.lastStart, enc.lastShift = r, len(enc.out), enc.shift
	if mark != 0 {
		enc.last = 0
	}
	enc.out = append(enc.to.AppendShift(enc.out, enc.shift, c.Shift), c.Bytes[:c.Len]...)
	enc.shift = c.Shift
	return true
}

// join replaces the last character by one code for it and mark, if there is one.
func (enc *encoder) join(mark rune) bool {
	if enc.last == 0 {
		return false
	}
	if enc.rewrite(enc.last, mark) {
		return true
	}
	composed := []rune(norm.NFC.String(string([]rune{enc.last, mark})))
	return len(composed) == 1 && enc.rewrite(composed[0], 0)
}

// rewrite is write in place of the last character, which stays if that fails.
func (enc *encoder) rewrite(r, mark rune) bool {
	if enc.last == 0 {
		return false
	}
	before := *enc
	enc.out, enc.shift = enc.out[:enc.lastStart], enc.lastShift
	if enc.write(r, mark) {
		return true
	}
	*enc = before
	return false
}

// putInvalid appends an invalid unit of the input as it is, if that leaves the
// text after it readable.
func (enc *encoder) putInvalid(unit []byte) {
	if enc.to.isUTF16() {
		enc.write(utf8.RuneError, 0)
	} else {
		enc.out = append(enc.to.AppendShift(enc.out, enc.shift, shiftASCII), unit...)
		enc.shift = shiftASCII
	}
	enc.last = 0
}
