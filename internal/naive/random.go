package naive

import (
	"math/rand/v2"
	"strings"

	"sigma/charset"
)

// Encodings returns one encoding of each structure.
func Encodings() []*charset.Encoding {
	gb18030, _ := charset.Lookup("gb18030")
	return []*charset.Encoding{
		charset.UTF8, charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP,
		charset.UTF16LE, charset.UTF16BE, charset.Windows1252, gb18030,
	}
}

// letters are chosen to be mistaken for each other: their codes overlap in some
// encoding (A and ア, ここ and 海, $3 and こ, 上 and LF), or they have twins.
var letters = []string{
	"a", "b", "A", "3", "$", "#", " ", "\\", "\n", "\n", "ア", "ソ", "表", "こ", "海", "上", "亜", "か", "が", "か\u3099",
	"ö", "o\u0308", "o", "ｱ", "鷗", "髙", "〜", "～", "𢌞", "。",
}

// pictures have no member that the letters above could combine with a mark to
// make a character without a composed form.
var pictures = []string{
	"{N}", "{A}", "{any}", "{any:2}", "{kanji}", "{kanji:2}", "{hiragana}", "{katakana}", "{letter}", "{space}",
	"{[aか]}", "{[がö]}", "{[^aが]}", "{[〜上]}", "{[^\\n。]}",
}

// A Random makes texts and patterns over a small alphabet, so that they meet.
type Random struct {
	*rand.Rand
	alphabet []string
}

// NewRandom returns the generator for a seed.
func NewRandom(seed int) *Random {
	r := &Random{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	for range 2 + r.IntN(1+r.IntN(len(letters))) {
		r.alphabet = append(r.alphabet, letters[r.IntN(len(letters))])
	}
	return r
}

// Letter returns a letter of the alphabet.
func (r *Random) Letter() string { return r.alphabet[r.IntN(len(r.alphabet))] }

// Pattern returns a pattern as a user would write it, of at most so many parts.
func (r *Random) Pattern(parts int, withPictures bool) string {
	var b strings.Builder
	for range 1 + r.IntN(parts) {
		if withPictures && r.IntN(3) == 0 {
			b.WriteString(pictures[r.IntN(len(pictures))])
		} else {
			b.WriteString(strings.NewReplacer("\\", `\\`, "\n", `\n`).Replace(r.Letter()))
		}
	}
	return b.String()
}

// Text returns about so many letters in an encoding, with all of its codes for
// them, all kinds of line end and needless shift codes. If dirty, some bytes
// are random.
func (r *Random) Text(enc *charset.Encoding, length int, dirty bool) []byte {
	var text []byte
	var shift charset.Shift
	for range length {
		if dirty && r.IntN(30) == 0 {
			text = append(text, "\x81\x8E\x8F\xA4\xE3\xFF\x1B$\xD8"[r.IntN(9)])
		}
		letter := r.Letter()
		if letter == "\n" {
			letter = []string{"\n", "\r\n", "\r"}[r.IntN(3)]
		}
		if r.IntN(10) == 0 && !strings.HasSuffix(string(text), "\r") {
			other := charset.Shift(r.IntN(5))
			text, shift = enc.AppendShift(text, shift, other), other
		}
		for _, c := range letter {
			codes := enc.AppendCodes(nil, c, 0)
			if len(codes) == 0 {
				break
			}
			code := codes[r.IntN(len(codes))]
			if c == '\n' || c == '\r' {
				code = codes[0]
			}
			text, shift = append(enc.AppendShift(text, shift, code.Shift), code.Bytes[:code.Len]...), code.Shift
		}
	}
	return text
}
