package sortcmd

import (
	"bytes"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/pattern"
)

// Decoded text is UTF-8, but for each invalid byte of the input, which is
// invalidLead and then its two halves as continuation bytes. So it fits no
// pattern, sorts after every character, and can be written back.
const (
	invalidLead = 0xF8
	invalidSize = 3
)

// appendDecoded also returns the offset of the first invalid byte, or -1.
func appendDecoded(dst, text []byte, enc *charset.Encoding, shift charset.Shift) ([]byte, int) {
	out, _, invalid := enc.AppendUTF8(dst, text, shift)
	if invalid < 0 {
		return out, -1
	}
	for out = out[:len(dst)]; len(text) > 0; {
		c := enc.Decode(text, shift)
		if c.Rune == charset.Invalid {
			for _, b := range text[:c.Size] {
				out = append(out, invalidLead, 0x80|b>>4, 0x80|b&15)
			}
		} else if c.Rune >= 0 {
			if out = utf8.AppendRune(out, c.Rune); c.Mark != 0 {
				out = utf8.AppendRune(out, c.Mark)
			}
		}
		text, shift = text[c.Size:], c.Shift
	}
	return out, invalid
}

// appendShown appends decoded text with its invalid bytes as they were.
func appendShown(dst, text []byte) []byte {
	for {
		i := bytes.IndexByte(text, invalidLead)
		if i < 0 {
			return append(dst, text...)
		}
		dst = append(append(dst, text[:i]...), text[i+1]<<4|text[i+2]&15)
		text = text[i+invalidSize:]
	}
}

// markAt reports whether a combining mark stands at an offset of decoded text.
func markAt(text []byte, at int) bool {
	if at >= len(text) {
		return false
	}
	// The first byte settles it for Latin letters and kanji, the first three for kana.
	switch c := text[at]; {
	case c < 0xCC, 0xE4 <= c && c <= 0xE9:
		return false
	case c == 0xE3 && text[at+1] != 0x80:
		return text[at+1] == 0x82 && text[at+2]-0x99 < 2
	}
	r, _ := utf8.DecodeRune(text[at:])
	return pattern.IsMark(r)
}

// letterEnd returns the end of the letter at an offset: a character with its
// marks, a line end, or an invalid byte.
func letterEnd(text []byte, at int) int {
	r, size := utf8.DecodeRune(text[at:])
	end := at + size
	switch {
	case text[at] == invalidLead:
		return at + invalidSize
	case r == '\r' && end < len(text) && text[end] == '\n':
		return end + 1
	}
	for markAt(text, end) && pattern.TakesMarks(r) {
		_, size = utf8.DecodeRune(text[end:])
		end += size
	}
	return end
}

// wholeLetters moves the end of a stretch of unmarked characters back by one
// if the last has a mark after all.
func wholeLetters(text []byte, start, end int) int {
	if end > start && markAt(text, end) {
		for end--; !utf8.RuneStart(text[end]); end-- {
		}
	}
	return end
}

// jisReadings are compared as their twins, which most Japanese files have.
const jisReadings = "\u301C\u2212\u2016\u2014\u00A2\u00A3\u00AC"

// unsettled holds the characters below U+10000 that may make a letter differ
// from its canonical spelling.
var unsettled = sync.OnceValue(func() pattern.Set {
	odd := []rune(jisReadings + "\r")
	var buf [utf8.UTFMax]byte
	// Composing never yields some composites, such as the ångström sign.
	for r := range (pattern.Set{{0x900, 0xFFF}, {0x1F00, 0x1FFF}, {0x212B, 0x212B}, {0x2ADC, 0x2ADC}, {0xFB1D, 0xFB4E}}).All() {
		if char := utf8.AppendRune(buf[:0], r); norm.NFC.QuickSpan(char) < len(char) {
			odd = append(odd, r)
		}
	}
	return pattern.Marks().Union(pattern.SetOf(odd...))
})

var settled = sync.OnceValue(func() *bitmap { return newBitmap(unsettled().Complement()) })

// appendCanonical appends decoded text in the one spelling that stands for all
// those that count as equal.
func appendCanonical(dst, text []byte) []byte {
	for at := 0; ; {
		end := wholeLetters(text, at, settledSpan(text, at))
		if dst = append(dst, text[at:end]...); end == len(text) {
			return dst
		}
		at = letterEnd(text, end)
		dst = appendCanonicalLetter(dst, text[end:at])
	}
}

func appendCanonicalLetter(dst, letter []byte) []byte {
	r, size := utf8.DecodeRune(letter)
	switch {
	case letter[0] == invalidLead:
		return append(dst, letter...)
	case r == '\r':
		return append(dst, '\n')
	case charset.Twin(r) != 0:
		return append(utf8.AppendRune(dst, max(r, charset.Twin(r))), norm.NFC.Bytes(letter[size:])...)
	case utf8.RuneCount(norm.NFD.Properties(letter).Decomposition()) == 1:
		// A compatibility kanji is another form of a letter, not another spelling.
		return append(append(dst, letter[:size]...), norm.NFC.Bytes(letter[size:])...)
	}
	return append(dst, norm.NFC.Bytes(letter)...)
}
