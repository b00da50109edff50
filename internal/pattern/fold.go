package pattern

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"sigma/charset"
	"sigma/internal/kanji"
)

// A Fold is a set of differences between characters that matching ignores.
type Fold uint8

// The kinds of folding.
const (
	FoldCase   Fold = 1 << iota // a and A
	FoldWidth                   // ｶﾞ and ガ, Ａ and A
	FoldKana                    // か and カ
	FoldAccent                  // ä and a, ß and ss
	FoldKanji                   // 國 and 国
	FoldRepeat                  // こゝ and ここ
	FoldAll    = FoldRepeat<<1 - 1
)

// FoldNames are the names of the kinds, in order, and then that of them all.
const FoldNames = "case width kana accent kanji repeat all"

// ParseFold reads names separated by commas.
func ParseFold(list string) (fold Fold, err error) {
	names := strings.Fields(FoldNames)
	for name := range strings.FieldsFuncSeq(strings.ToLower(list), func(r rune) bool { return r == ',' || r == ' ' }) {
		i := slices.Index(names, name)
		if i < 0 {
			return 0, fmt.Errorf("%q is not one of %s", name, strings.Join(names, ", "))
		}
		fold |= min(Fold(1)<<i, FoldAll)
	}
	return fold, nil
}

// IsMark is [IsMark] under folding, where the half-width voicing signs count.
func (f Fold) IsMark(r rune) bool { return IsMark(r) || f&FoldWidth != 0 && (r == 'ﾞ' || r == 'ﾟ') }

// accents are the marks that FoldAccent ignores. Those of kana, and the vowel
// signs of Asian scripts, make other letters and are not among them.
const firstAccent, lastAccent = 0x300, 0x36F

func isAccent(r rune) bool { return firstAccent <= r && r <= lastAccent }

// unaccented maps each accented letter to its plain one, and that to all of them.
var unaccented = sync.OnceValue(func() map[rune][]rune {
	related := map[rune][]rune{}
	relate := func(accented, plain rune) {
		related[accented], related[plain] = append(related[accented], plain), append(related[plain], accented)
	}
	for _, c := range allComposites() {
		base, size := utf8.DecodeRuneInString(c.decomposed)
		if unicode.IsLetter(base) && strings.TrimFunc(c.decomposed[size:], isAccent) == "" {
			relate(c.char, base)
		}
	}
	// Unicode does not take a stroke for a mark, but readers do.
	for strokes := []rune("øoØOłlŁLđdĐDħhĦHŧtŦT"); len(strokes) > 0; strokes = strokes[2:] {
		relate(strokes[0], strokes[1])
	}
	return related
})

// alike returns the characters that match r: its twin, and what folds with them.
func (f Fold) alike(r rune) Set {
	found := []rune{r}
	add := func(runes ...rune) {
		for _, r := range runes {
			if r != 0 && !slices.Contains(found, r) {
				found = append(found, r)
			}
		}
	}
	for i := 0; i < len(found); i++ {
		r := found[i]
		add(charset.Twin(r))
		if f&FoldCase != 0 && !isAccent(r) && !isAccent(unicode.SimpleFold(r)) {
			add(unicode.SimpleFold(r))
		}
		if f&FoldWidth != 0 {
			add(width.LookupRune(r).Wide(), width.LookupRune(r).Narrow())
		}
		if f&FoldKana != 0 {
			add(otherKana(r))
		}
		if f&FoldAccent != 0 && r < 0x3000 {
			add(unaccented()[r]...)
		}
		if f&FoldKanji != 0 && r >= 0x3000 {
			add(kanji.Variants(r)...)
		}
	}
	return SetOf(found...)
}

func otherKana(r rune) rune {
	const distance = 'ア' - 'あ'
	switch {
	case 'ぁ' <= r && r <= 'ゖ', r == 'ゝ', r == 'ゞ':
		return r + distance
	case 'ァ' <= r && r <= 'ヶ', r == 'ヽ', r == 'ヾ':
		return r - distance
	}
	return 0
}

// widen adds to a set the characters that match its members.
func (f Fold) widen(set Set) Set {
	affected := SetOf([]rune("〜～−－‖∥—―¢￠£￡¬￢")...)
	if f != 0 {
		affected = affected.Union(Set{{' ', 0x33FF}, {0xA640, 0xABBF}, {0xFF00, 0xFFEF}, {0x10400, 0x104FF}})
	}
	if f&FoldKanji != 0 {
		affected = affected.Union(SetOf(kanji.All()...))
	}
	// Being alike is mutual, so the smaller side is enough to look at.
	inside, outside := affected.Without(set.Complement()), affected.Without(set)
	wider := slices.Clone(set)
	if inside.Size() <= outside.Size() {
		for r := range inside.All() {
			wider = append(wider, f.alike(r)...)
		}
		return wider.tidy()
	}
	for r := range outside.All() {
		for other := range f.alike(r).All() {
			if set.Has(other) {
				wider = append(wider, [2]rune{r, r})
			}
		}
	}
	return wider.tidy()
}
