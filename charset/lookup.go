package charset

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Lookup returns the encoding with the given name or usual alias. Case, blanks,
// hyphens and underscores do not count.
//
// Besides the package's variables it knows GBK, GB18030, Big5, EUC-KR and the
// ASCII-based single-byte encodings of golang.org/x/text. "utf-16" is UTF16LE.
// "latin1" is Windows1252, which texts so labelled mostly are; "iso-8859-1" is
// the strict one.
func Lookup(name string) (*Encoding, error) {
	key := foldName(name)
	for _, e := range allEncodings() {
		if e.isCalled(key) {
			return e, nil
		}
	}
	if why := whyUnsupported(key); why != "" {
		return nil, fmt.Errorf("encoding %q is not supported: %s; convert the text to UTF-8 first", name, why)
	}
	return nil, fmt.Errorf("unknown encoding %q (the usual ones are utf-8, shift_jis, euc-jp, iso-2022-jp, utf-16le, utf-16be and windows-1252)", name)
}

func allEncodings() []*Encoding {
	all := []*Encoding{UTF8, ShiftJIS, EUCJP, ISO2022JP, UTF16LE, UTF16BE, Windows1252, ShiftJIS2004, EUCJIS2004}
	for i := range byNameOnly {
		all = append(all, &byNameOnly[i])
	}
	return all
}

func foldName(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || r == ' ' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

func (e *Encoding) isCalled(key string) bool {
	name := foldName(e.name)
	if page, ok := strings.CutPrefix(key, "cp"); ok && (name == "windows"+page || name == "ibm"+page) {
		return true
	}
	return key == name || slices.Contains(strings.Fields(e.aliases), key)
}

func whyUnsupported(key string) string {
	switch key {
	case "ebcdic", "ibm037", "cp037", "ibm1047", "cp1047", "ibm1140", "ibm01140", "cp1140":
		return "EBCDIC does not contain ASCII"
	case "hz", "hzgb2312", "utf7", "iso2022kr", "iso2022cn":
		return "only the shift codes of ISO-2022-JP are understood"
	case "utf32", "utf32le", "utf32be", "ucs4":
		return "32-bit units are not understood"
	}
	return ""
}

// byNameOnly holds the encodings that are at most a Rival in detection.
var byNameOnly = [...]Encoding{
	{
		name: "gbk", aliases: "gb2312 euccn cp936 ms936 windows936",
		form: formDouble, source: &simplifiedchinese.GBK,
		lead:  byteSet{2: allBits - 1, 3: allBits >> 1},              // 81-FE
		trail: byteSet{1: allBits >> 1, 2: allBits, 3: allBits >> 1}, // 40-7E, 80-FE
	},
	{
		name: "gb18030", aliases: "cp54936",
		form: formGB18030, source: &simplifiedchinese.GB18030, secondary: isWindowsEuro,
		lead:  byteSet{2: allBits - 1, 3: allBits >> 1},
		trail: byteSet{1: allBits >> 1, 2: allBits, 3: allBits >> 1},
	},
	{
		name: "big5", aliases: "big5hkscs cp950 windows950",
		form: formDouble, source: &traditionalchinese.Big5, secondary: isBig5Extra,
		lead:  byteSet{2: allBits - 1, 3: allBits >> 1},
		trail: byteSet{1: allBits >> 1, 2: allBits, 3: allBits >> 1},
	},
	{
		name: "euc-kr", aliases: "cp949 windows949 uhc ksc5601 ksc56011987",
		form: formDouble, source: &korean.EUCKR,
		lead:  byteSet{2: allBits - 1, 3: allBits >> 1},
		trail: byteSet{1: 0x07FFFFFE_07FFFFFE, 2: allBits - 1, 3: allBits >> 1}, // letters, 81-FE
	},
	{name: "ibm437", form: formSingle, charmap: &charmap.CodePage437},
	{name: "ibm850", form: formSingle, charmap: &charmap.CodePage850},
	{name: "ibm852", form: formSingle, charmap: &charmap.CodePage852},
	{name: "ibm855", form: formSingle, charmap: &charmap.CodePage855},
	{name: "ibm858", form: formSingle, charmap: &charmap.CodePage858},
	{name: "ibm860", form: formSingle, charmap: &charmap.CodePage860},
	{name: "ibm862", form: formSingle, charmap: &charmap.CodePage862},
	{name: "ibm863", form: formSingle, charmap: &charmap.CodePage863},
	{name: "ibm865", form: formSingle, charmap: &charmap.CodePage865},
	{name: "ibm866", form: formSingle, charmap: &charmap.CodePage866},
	{name: "iso-8859-1", form: formSingle, charmap: &charmap.ISO8859_1},
	{name: "iso-8859-2", aliases: "latin2 l2", form: formSingle, charmap: &charmap.ISO8859_2},
	{name: "iso-8859-3", aliases: "latin3 l3", form: formSingle, charmap: &charmap.ISO8859_3},
	{name: "iso-8859-4", aliases: "latin4 l4", form: formSingle, charmap: &charmap.ISO8859_4},
	{name: "iso-8859-5", aliases: "cyrillic", form: formSingle, charmap: &charmap.ISO8859_5},
	{name: "iso-8859-6", aliases: "arabic iso88596e iso88596i", form: formSingle, charmap: &charmap.ISO8859_6},
	{name: "iso-8859-7", aliases: "greek", form: formSingle, charmap: &charmap.ISO8859_7},
	{name: "iso-8859-8", aliases: "hebrew iso88598e iso88598i", form: formSingle, charmap: &charmap.ISO8859_8},
	{name: "iso-8859-9", aliases: "latin5 l5", form: formSingle, charmap: &charmap.ISO8859_9},
	{name: "iso-8859-10", aliases: "latin6 l6", form: formSingle, charmap: &charmap.ISO8859_10},
	{name: "iso-8859-13", aliases: "latin7", form: formSingle, charmap: &charmap.ISO8859_13},
	{name: "iso-8859-14", aliases: "latin8", form: formSingle, charmap: &charmap.ISO8859_14},
	{name: "iso-8859-15", aliases: "latin9", form: formSingle, charmap: &charmap.ISO8859_15},
	{name: "iso-8859-16", aliases: "latin10", form: formSingle, charmap: &charmap.ISO8859_16},
	{name: "koi8-r", aliases: "koi8", form: formSingle, charmap: &charmap.KOI8R},
	{name: "koi8-u", form: formSingle, charmap: &charmap.KOI8U},
	{name: "macintosh", aliases: "mac macroman xmacroman", form: formSingle, charmap: &charmap.Macintosh},
	{name: "x-mac-cyrillic", aliases: "maccyrillic macintoshcyrillic", form: formSingle, charmap: &charmap.MacintoshCyrillic},
	{name: "windows-874", aliases: "tis620 iso885911", form: formSingle, charmap: &charmap.Windows874},
	{name: "windows-1250", form: formSingle, charmap: &charmap.Windows1250},
	{name: "windows-1251", form: formSingle, charmap: &charmap.Windows1251},
	{name: "windows-1253", form: formSingle, charmap: &charmap.Windows1253},
	{name: "windows-1254", form: formSingle, charmap: &charmap.Windows1254},
	{name: "windows-1255", form: formSingle, charmap: &charmap.Windows1255},
	{name: "windows-1256", form: formSingle, charmap: &charmap.Windows1256},
	{name: "windows-1257", form: formSingle, charmap: &charmap.Windows1257},
	{name: "windows-1258", form: formSingle, charmap: &charmap.Windows1258},
	{name: "x-user-defined", form: formSingle, charmap: &charmap.XUserDefined},
}

// isWindowsEuro reports whether code is the euro sign that GB18030 itself lacks.
func isWindowsEuro(code uint32) bool { return code == 0x80 }

// isBig5Extra reports whether code is a Hong Kong addition, or one of the two
// numerals that Big5 has again among its symbols.
func isBig5Extra(code uint32) bool { return code < 0xA100 || code == 0xA2CC || code == 0xA2CE }
