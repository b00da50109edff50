package markup

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// composeAccents rewrites spellings such as e' and ae& as é and æ.
// It reports whether there were any.
func composeAccents(text []byte) (out []byte, changed bool) {
	done := 0
	for i := 0; i+1 < len(text); i++ {
		if text[i] >= utf8.RuneSelf {
			continue
		}
		if letter, size := accented(text[i:]); size > 0 && !isPunctuation(text, i) {
			out = append(append(out, text[done:i]...), letter...)
			done = i + size
			i = done - 1
		}
	}
	if done == 0 {
		return nil, false
	}
	return append(out, text[done:]...), true
}

// special lists the spellings that are not a letter and a combining mark.
var special = [...]struct{ spelling, letter string }{
	{"AE&", "Æ"}, {"ae&", "æ"}, {"OE&", "Œ"}, {"oe&", "œ"}, {"s&", "ß"}, {"!@", "¡"}, {"?@", "¿"},
	{"O/", "Ø"}, {"o/", "ø"}, {"L/", "Ł"}, {"l/", "ł"}, {"D/", "Đ"}, {"d/", "đ"}, {"h/", "ħ"}, {"i/", "ɨ"},
}

// accents lists the letters that take each sign.
var accents = [...]struct {
	sign          byte
	mark, letters string
}{
	{'`', "\u0300", "aeioun"},
	{'\'', "\u0301", "aeiouyclmnrsz"},
	{'^', "\u0302", "aeioucghjs"},
	{'~', "\u0303", "aeioun"},
	{'_', "\u0304", "aeiou"},
	{':', "\u0308", "aeiouy"},
	{'&', "\u030A", "au"},
	{',', "\u0327", "cst"},
}

// accented returns the letter whose spelling begins text, which has two bytes
// or more, and the size of the spelling or 0.
func accented(text []byte) (letter string, size int) {
	for _, s := range special {
		if hasPrefix(text, s.spelling) {
			return s.letter, len(s.spelling)
		}
	}
	for _, a := range accents {
		if a.sign != text[1] {
			continue
		}
		for _, base := range []byte(a.letters) {
			if text[0]|0x20 == base {
				return norm.NFC.String(string(text[:1]) + a.mark), 2
			}
		}
	}
	return "", 0
}
