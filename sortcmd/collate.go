package sortcmd

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/language"

	"sigma/charset"
)

// jisOrder is the collation by JIS code, in which the common kanji follow their readings.
const jisOrder = "jis"

// findCollation returns the language tag for a name that a user gave.
func findCollation(name string) (string, bool) {
	if name == jisOrder {
		return name, true
	}
	if name == "de-phonebook" {
		name = "de-u-co-phonebk"
	}
	tag, err := language.Parse(name)
	// A subtag of five letters or more is well-formed, but would be ignored.
	_, variant, _ := strings.Cut(name, "-")
	return tag.String(), err == nil && (len(variant) < 5 || strings.Contains(name, "-u-") || strings.Contains(variant, "-"))
}

// appendJISOrder appends a weight for each character of canonical text: ASCII
// and half-width kana, JIS X 0208, JIS X 0212, and then the rest by code point.
func appendJISOrder(dst, text []byte) []byte {
	var buf [4]charset.Code
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		codes := charset.EUCJP.AppendCodes(buf[:0], r, 0)
		if twin := charset.Twin(r); twin != 0 && (len(codes) == 0 || codes[0].Len == 3) {
			codes = append(charset.EUCJP.AppendCodes(nil, twin, 0), codes...)
		}
		switch {
		case text[0] == invalidLead:
			dst, size = append(dst, 5, text[1], text[2], 1), invalidSize
		case len(codes) == 0:
			dst = append(dst, 4, byte(r>>16), byte(r>>8), byte(r))
		default:
			code := codes[0]
			dst = append(append(dst, code.Len), code.Bytes[:code.Len]...)
		}
		text = text[size:]
	}
	return dst
}
