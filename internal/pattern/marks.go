package pattern

import (
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxMarks is how many combining marks a picture takes with one letter.
const maxMarks = 4

// IsMark reports whether r belongs to the letter before it. A variation
// selector does not; the vowels and finals of decomposed Hangul do.
func IsMark(r rune) bool {
	switch {
	case r < 0x300, 0x309B <= r && r < 0xA66F, 0x3030 <= r && r < 0x3099, 0x2E00 <= r && r < 0x302A:
		return false
	}
	return Marks().Has(r)
}

var marks struct {
	once sync.Once
	set  Set
}

// Marks returns the characters for which IsMark is true.
func Marks() Set {
	marks.once.Do(func() {
		marks.set = tableSet(unicode.M).Without(tableSet(unicode.Variation_Selector)).Union(Set{{0x1161, 0x11FF}})
	})
	return marks.set
}

// TakesMarks reports whether a mark after r belongs to r.
func TakesMarks(r rune) bool { return r >= 0 && !unicode.IsControl(r) && !unicode.IsSpace(r) }

// clusterLength returns the size of the first character of s with its marks.
func clusterLength(s string) int {
	r, n := utf8.DecodeRuneInString(s)
	for n < len(s) {
		next, size := utf8.DecodeRuneInString(s[n:])
		if !IsMark(next) || !TakesMarks(r) {
			break
		}
		n += size
	}
	return n
}

// A composite is a character that can also be written as a letter and marks.
type composite struct {
	char       rune
	decomposed string
}

var composites struct {
	once sync.Once
	list []composite
}

// compositeBlocks holds every composite but the Hangul syllables, which follow
// a rule. Looking only here keeps the search under a millisecond.
var compositeBlocks = Set{
	{0xC0, 0x2ADC}, {0x3040, 0x30FF}, {0xFB1D, 0xFB4E}, {0x105C0, 0x105FF},
	{0x11080, 0x1193F}, {0x16100, 0x1613F}, {0x16D40, 0x16D7F}, {0x1D15E, 0x1D1C0},
}

const firstHangul, lastHangul = 0xAC00, 0xD7A3

func allComposites() []composite {
	composites.once.Do(func() {
		var buf [utf8.UTFMax]byte
		for r := range compositeBlocks.All() {
			d := norm.NFD.Properties(utf8.AppendRune(buf[:0], r)).Decomposition()
			if utf8.RuneCount(d) > 1 {
				composites.list = append(composites.list, composite{r, string(d)})
			}
		}
	})
	return composites.list
}

// equivalents returns the composed, decomposed and half-composed spellings of
// one letter with its marks, the given one first. A character that Unicode
// merely maps to another, such as a compatibility kanji, stays apart from it:
// that is a different form of the letter, not a different spelling.
func equivalents(cluster string) []string {
	found := []string{cluster}
	decomposed := norm.NFD.String(cluster)
	runes := []rune(decomposed)
	if len(runes) == 1 {
		return found
	}
	add := func(s string) {
		if !slices.Contains(found, s) && norm.NFD.String(s) == decomposed {
			found = append(found, s)
		}
	}
	add(norm.NFC.String(cluster))
	add(decomposed)
	if len(runes) <= 1+maxMarks {
		permute(runes, 1, func() {
			for n := 1; n <= len(runes); n++ {
				add(norm.NFC.String(string(runes[:n])) + string(runes[n:]))
			}
		})
	}
	// Composing never yields some characters, such as the ångström sign. No
	// kana is among them, which spares Japanese keywords the table.
	if runes[0] < 0x3040 || runes[0] > 0x30FF {
		for _, c := range allComposites() {
			if c.decomposed == decomposed {
				add(string(c.char))
			}
		}
	}
	return found
}

// permute calls visit with runes[from:] in each of its orders.
func permute(runes []rune, from int, visit func()) {
	if from >= len(runes)-1 {
		visit()
		return
	}
	for i := from; i < len(runes); i++ {
		runes[from], runes[i] = runes[i], runes[from]
		permute(runes, from+1, visit)
		runes[from], runes[i] = runes[i], runes[from]
	}
}

// openLetters returns the members of set that stay in it whatever marks follow
// them, and the composite members that do not begin with such a letter.
func openLetters(set Set) (open Set, apart []rune) {
	list := allComposites()
	if n := set.Without(Set{{firstHangul, lastHangul}}.Complement()).Size(); n > 0 && n <= lastHangul-firstHangul || set.Has(0x1100) != (n > 0) {
		list = slices.Clone(list)
		for r := rune(firstHangul); r <= lastHangul; r++ {
			list = append(list, composite{r, norm.NFD.String(string(r))})
		}
	}
	var closed []rune
	for _, c := range list {
		if set.Has(c.char) {
			continue
		}
		base, size := utf8.DecodeRuneInString(c.decomposed)
		closed = append(closed, base)
		for i := range c.decomposed[size:] {
			if i > 0 {
				partial, _ := utf8.DecodeRuneInString(norm.NFC.String(c.decomposed[:size+i]))
				closed = append(closed, partial)
			}
		}
	}
	open = set.Without(SetOf(closed...)).Without(tableSet(unicode.Cc, unicode.White_Space))
	for _, c := range list {
		if base, _ := utf8.DecodeRuneInString(c.decomposed); set.Has(c.char) && !open.Has(base) {
			apart = append(apart, c.char)
		}
	}
	return open, apart
}
