package charset

// A Shift is the character set that ISO-2022-JP's last shift code chose:
//
//	0  ESC ( B           ASCII
//	1  ESC ( J           JIS Roman: ASCII with ¥ for \ and ‾ for ~
//	2  ESC ( I           half-width kana
//	3  ESC $ B, ESC $ @  JIS X 0208, with the NEC and IBM rows
//	4  ESC $ ( D         JIS X 0212
//
// Control bytes and the blank are themselves in every set. From set 2 on, a CR
// or LF also returns to ASCII, so that a lost shift code spoils only one line.
//
// In every other encoding the shift is always 0.
type Shift uint8

const (
	shiftASCII Shift = iota
	shiftRoman
	shiftKana
	shift0208
	shift0212
	shiftCount
)

const (
	esc        = 0x1B
	kanaOffset = '｡' - 0x21 // from a byte of the kana set to its rune
	lastKana   = 0x5F
)

var shiftCodes = [shiftCount]string{"\x1b(B", "\x1b(J", "\x1b(I", "\x1b$B", "\x1b$(D"}

// AppendShift appends the shift code that leads from one shift to another. It
// appends nothing if they are equal or the encoding has no shift codes.
func (e *Encoding) AppendShift(dst []byte, from, to Shift) []byte {
	if from == to || e.form != formJIS {
		return dst
	}
	return append(dst, shiftCodes[to]...)
}

// The states of ISO-2022-JP come in groups of one for each shift, because an
// ill-formed shift code leaves the old shift in force. A state is the sum of a
// group and a shift.
const (
	jisBoundary State = iota * State(shiftCount)
	jisHalf           // after the first byte of two
	jisEsc
	jisEscParen
	jisEscDollar
	jisEscDollarParen
)

// isGraphic reports whether b's meaning depends on the shift.
func isGraphic(b byte) bool { return 0x21 <= b && b <= 0x7E }

// shiftAfter returns the shift after the one-byte unit b.
func shiftAfter(s Shift, b byte) Shift {
	if s >= shiftKana && (b == '\n' || b == '\r') {
		return shiftASCII
	}
	return s
}

func stepJIS(st State, b byte) (State, Role) {
	old := st % State(shiftCount)
	switch group := st - old; {
	case b == esc && group == jisBoundary:
		return jisEsc + old, Shifting
	case b == esc:
		return jisEsc + old, Broken
	case group == jisHalf && isGraphic(b):
		return old, Later
	case group == jisEsc && b == '(':
		return jisEscParen + old, Shifting
	case group == jisEsc && b == '$':
		return jisEscDollar + old, Shifting
	case group == jisEscDollar && b == '(':
		return jisEscDollarParen + old, Shifting
	case group == jisEscParen && b == 'B':
		return State(shiftASCII), Shifting
	case group == jisEscParen && b == 'J':
		return State(shiftRoman), Shifting
	case group == jisEscParen && b == 'I':
		return State(shiftKana), Shifting
	case group == jisEscDollar && (b == 'B' || b == '@'):
		return State(shift0208), Shifting
	case group == jisEscDollarParen && b == 'D':
		return State(shift0212), Shifting
	case Shift(old) >= shift0208 && isGraphic(b):
		return jisHalf + old, First
	}
	return State(shiftAfter(Shift(old), b)), First
}

func decodeJIS(text []byte, s Shift) Char {
	b := text[0]
	r := rune(b)
	switch {
	case b == esc:
		return decodeEscape(text, s)
	case b >= 0x80:
		r = Invalid
	case !isGraphic(b):
		s = shiftAfter(s, b)
	case s >= shift0208:
		if len(text) < 2 || !isGraphic(text[1]) {
			return Char{Rune: Invalid, Size: 1, Shift: s}
		}
		t := EUCJP.table()
		set := t.two
		if s == shift0212 {
			set = t.three
		}
		return t.char(set[planeIndex(b, text[1]|0x80)], 2, s)
	case s == shiftKana && b <= lastKana:
		r += kanaOffset
	case s == shiftKana:
		r = Invalid
	case s == shiftRoman && b == '\\':
		r = '¥'
	case s == shiftRoman && b == '~':
		r = '‾'
	}
	return Char{Rune: r, Size: 1, Shift: s}
}

// decodeEscape reads a unit that begins with ESC: a shift code, or as much as
// could have begun one.
func decodeEscape(text []byte, s Shift) Char {
	rest := text[1:]
	size := 1
	switch {
	case len(rest) > 0 && rest[0] == '(':
		size = 2
		if len(rest) > 1 {
			switch rest[1] {
			case 'B':
				return Char{Rune: ShiftCode, Size: 3, Shift: shiftASCII}
			case 'J':
				return Char{Rune: ShiftCode, Size: 3, Shift: shiftRoman}
			case 'I':
				return Char{Rune: ShiftCode, Size: 3, Shift: shiftKana}
			}
		}
	case len(rest) > 1 && rest[0] == '$' && rest[1] == '(':
		size = 3
		if len(rest) > 2 && rest[2] == 'D' {
			return Char{Rune: ShiftCode, Size: 4, Shift: shift0212}
		}
	case len(rest) > 0 && rest[0] == '$':
		size = 2
		if len(rest) > 1 && (rest[1] == 'B' || rest[1] == '@') {
			return Char{Rune: ShiftCode, Size: 3, Shift: shift0208}
		}
	}
	return Char{Rune: Invalid, Size: size, Shift: s}
}

// appendJISCodes is AppendCodes for ISO-2022-JP.
func appendJISCodes(dst []Code, r, mark rune) []Code {
	var b byte
	var first, last Shift
	switch {
	case mark != 0 || r == esc:
		return dst
	case r == '¥':
		b, first, last = '\\', shiftRoman, shiftRoman
	case r == '‾':
		b, first, last = '~', shiftRoman, shiftRoman
	case r >= 0x80:
		n := len(dst)
		dst = EUCJP.appendTableCodes(dst, r, 0)
		for i := n; i < len(dst); i++ {
			dst[i] = eucToJIS(dst[i])
		}
		return dst
	case r == '\\' || r == '~':
		b = byte(r)
	case isGraphic(byte(r)):
		b, last = byte(r), shiftRoman
	default:
		b, last = byte(r), shift0212
	}
	for s := first; s <= last; s++ {
		dst = append(dst, Code{Bytes: [4]byte{b}, Len: 1, Shift: s})
	}
	return dst
}

// eucToJIS converts a multi-byte code of EUC-JP.
func eucToJIS(c Code) Code {
	switch b := c.Bytes; b[0] {
	case eucShift2:
		return Code{Bytes: [4]byte{b[1] & 0x7F}, Len: 1, Shift: shiftKana}
	case eucShift3:
		return Code{Bytes: [4]byte{b[1] & 0x7F, b[2] & 0x7F}, Len: 2, Shift: shift0212}
	default:
		return Code{Bytes: [4]byte{b[0] & 0x7F, b[1] & 0x7F}, Len: 2, Shift: shift0208}
	}
}
