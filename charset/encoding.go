// Package charset knows the character structure of text encodings, so that
// text can be searched as it stands, without being converted first.
//
// A text is a sequence of units. A unit is the code of a character, a shift
// code of ISO-2022-JP, or a few invalid bytes. [Encoding.Decode] reads one unit,
// [Encoding.Step] is the same structure as a byte automaton, and [Encoding.Sync]
// finds the unit around an offset. [Encoding.AppendCodes] and
// [Encoding.CodeRanges] go the other way, from characters to bytes.
//
// [Detect] guesses the encoding of a file, and a [Converter] changes it.
//
// Everything but a Converter is safe for concurrent use. Tables are built when
// first needed, so importing the package costs nothing.
package charset

import (
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
)

// An Encoding is a way to write characters as bytes. There is one value for
// each, so encodings are compared by pointer.
type Encoding struct {
	name    string
	aliases string // further names, folded as by foldName, between blanks
	form    form

	// Table-driven forms only.
	source       *encoding.Encoding // what the table is probed from,
	charmap      **charmap.Charmap  // or this; both indirect, to be link-time constants
	jisX0213     bool               // or neither: the table is generated
	lead, trail  byteSet
	secondary    func(code uint32) bool // codes to avoid where a character has two
	tableOnce    sync.Once
	decodeTable  *table
	reverseOnce  sync.Once
	reverseTable *reverse
}

// A form is a byte-level structure, shared by the encodings that differ only in
// their tables.
type form uint8

const (
	formUTF8    form = iota
	formSingle       // one byte a character
	formDouble       // one byte, or a lead byte and a trail byte
	formEUC          // the same, and 8F with two trail bytes
	formGB18030      // the same, and lead, digit, lead, digit
	// In the forms from here on, a byte below 0x80 need not be ASCII.
	formJIS
	formUTF16LE
	formUTF16BE
)

// A byteSet has a bit for each byte value.
type byteSet [4]uint64

func (s *byteSet) has(b byte) bool { return s[b>>6]>>(b&63)&1 != 0 }

const allBits uint64 = 1<<64 - 1

// The encodings that [Detect] tells apart. [Lookup] knows more.
var (
	// UTF8 is UTF-8.
	UTF8 = &Encoding{name: "utf-8", aliases: "utf8sig utf8bom cp65001 ascii usascii", form: formUTF8}

	// ShiftJIS is Shift_JIS as Windows has it (code page 932).
	ShiftJIS = &Encoding{
		name: "shift_jis", aliases: "sjis xsjis cp932 ms932 windows932 windows31j mskanji csshiftjis",
		form: formDouble, source: &japanese.ShiftJIS, secondary: isNECSelected,
		lead:  byteSet{2: 1<<32 - 2, 3: (1<<29 - 1) << 32},        // 81-9F, E0-FC
		trail: byteSet{1: allBits >> 1, 2: allBits, 3: 1<<61 - 1}, // 40-7E, 80-FC
	}

	// EUCJP is EUC-JP, with half-width kana, JIS X 0212 and the NEC and IBM rows.
	EUCJP = &Encoding{
		name: "euc-jp", aliases: "euc ujis xeucjp cp51932 cseucpkdfmtjapanese",
		form: formEUC, source: &japanese.EUCJP, secondary: isVendorRow,
		lead:  byteSet{2: 3<<14 | (1<<31-1)<<33, 3: allBits >> 1}, // 8E, 8F, A1-FE
		trail: byteSet{2: (1<<31 - 1) << 33, 3: allBits >> 1},     // A1-FE
	}

	// ISO2022JP is the seven-bit "JIS" encoding. It has the characters of
	// EUC-JP, in sets chosen by shift codes; see [Shift].
	ISO2022JP = &Encoding{name: "iso-2022-jp", aliases: "jis csiso2022jp cp50220 cp50221 iso2022jp1 iso2022jpext", form: formJIS}

	// UTF16LE is UTF-16 with the low byte first.
	UTF16LE = &Encoding{name: "utf-16le", aliases: "utf16 ucs2 ucs2le unicode cp1200", form: formUTF16LE}

	// UTF16BE is UTF-16 with the high byte first.
	UTF16BE = &Encoding{name: "utf-16be", aliases: "ucs2be cp1201", form: formUTF16BE}

	// Windows1252 is the Western European code page, a superset of Latin-1's letters.
	Windows1252 = &Encoding{name: "windows-1252", aliases: "latin1 l1", form: formSingle, charmap: &charmap.Windows1252}
)

// isNECSelected reports whether a Shift_JIS code is NEC's copy of an IBM
// extension. Windows reads these but writes IBM's.
func isNECSelected(code uint32) bool { return 0xED00 <= code && code <= 0xEEFF }

// isVendorRow reports whether an EUC-JP code is in NEC's or IBM's rows, which
// fewer programs read than JIS X 0212.
func isVendorRow(code uint32) bool { return code>>8 == 0xAD || 0xF9 <= code>>8 && code>>8 <= 0xFC }

// Name returns the encoding's usual name, in lower case. [Lookup] accepts it.
func (e *Encoding) Name() string { return e.name }

// BOM returns the byte-order mark of UTF-8 or UTF-16, and nil for the others.
func (e *Encoding) BOM() []byte {
	switch e.form {
	case formUTF8:
		return []byte{0xEF, 0xBB, 0xBF}
	case formUTF16LE:
		return []byte{0xFF, 0xFE}
	case formUTF16BE:
		return []byte{0xFE, 0xFF}
	}
	return nil
}

func (e *Encoding) isUTF16() bool { return e.form >= formUTF16LE }

// keepsASCII reports whether a unit that begins with a byte below 0x80 is
// always that ASCII character.
func (e *Encoding) keepsASCII() bool { return e.form < formJIS }
