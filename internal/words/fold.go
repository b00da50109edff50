package words

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"sigma/charset"
	"sigma/internal/kanji"
	"sigma/internal/pattern"
)

// fold returns the one spelling that stands for all that are alike under f: lower
// case, the usual width, hiragana, no accents, today's kanji, repeats written out.
func fold(word string, f pattern.Fold) string {
	if f == 0 {
		return word
	}
	if !strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
		if f&pattern.FoldCase != 0 {
			return strings.ToLower(word)
		}
		return word
	}
	if f&pattern.FoldWidth != 0 {
		word = width.Fold.String(word)
	}
	if f&pattern.FoldAccent != 0 {
		word = withoutAccents(word)
	}
	runes := []rune(norm.NFC.String(word))
	if f&pattern.FoldRepeat != 0 {
		writeOutRepeats(runes)
	}
	for i, r := range runes {
		switch {
		case f&pattern.FoldCase != 0 && r == 'ς':
			runes[i] = 'σ'
		case f&pattern.FoldCase != 0 && unicode.ToLower(r) != r:
			runes[i] = unicode.ToLower(r)
		case f&pattern.FoldKana != 0 && ('ァ' <= r && r <= 'ヶ' || r == 'ヽ' || r == 'ヾ'):
			runes[i] = r - ('ア' - 'あ')
		case f&pattern.FoldKanji != 0 && r >= 0x3000:
			runes[i] = usualKanji(r)
		}
	}
	return string(runes)
}

func withoutAccents(word string) string {
	stroked, plain := []rune("øØłŁđĐħĦŧŦ"), "oOlLdDhHtT"
	var b strings.Builder
	for _, r := range norm.NFD.String(word) {
		switch i := slices.Index(stroked, r); {
		case i >= 0:
			b.WriteByte(plain[i])
		case r == 'ß':
			b.WriteString("ss")
		case r == 'ẞ':
			b.WriteString("SS")
		case r < 0x300 || r > 0x36F:
			b.WriteRune(r)
		}
	}
	return b.String()
}

func writeOutRepeats(runes []rune) {
	for i := 1; i < len(runes); i++ {
		switch runes[i] {
		case '々':
			runes[i] = runes[i-1]
		case 'ゝ', 'ヽ':
			runes[i] = unvoiced(runes[i-1])
		case 'ゞ', 'ヾ':
			runes[i], _ = utf8.DecodeRuneInString(norm.NFC.String(string(unvoiced(runes[i-1])) + "\u3099"))
		}
	}
}

func unvoiced(kana rune) rune {
	r, _ := utf8.DecodeRuneInString(norm.NFD.String(string(kana)))
	return r
}

// usualKanji picks the form that comes first in JIS, whose first level has today's forms.
func usualKanji(r rune) rune {
	variants := kanji.Variants(r)
	if variants == nil {
		return r
	}
	usual, least := variants[0], ""
	for _, v := range variants {
		code, _, err := charset.EUCJP.AppendEncoded(nil, string(v), 0)
		if err == nil && len(code) == 2 && (least == "" || string(code) < least) {
			usual, least = v, string(code)
		}
	}
	return usual
}
