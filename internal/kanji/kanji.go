// Package kanji knows which kanji are forms of one another in Japanese: old and
// new forms, variants used in names, and Unicode's compatibility ideographs.
//
// The table is generated; gen.go names its sources and NOTICE has their terms.
package kanji

import "sort"

//go:generate go run gen.go

// An entry of index is a rune in three bytes and the offset of its class in
// classes in two, both big-endian. Entries are in the order of their runes.
const (
	entrySize = 5
	entries   = len(index) / entrySize
)

func runeAt(i int) rune {
	e := index[i*entrySize:]
	return rune(e[0])<<16 | rune(e[1])<<8 | rune(e[2])
}

// Variants returns all the forms of r in ascending order, r among them, or nil
// if it has no others. Each of them gives the same answer.
func Variants(r rune) []rune {
	if r < runeAt(0) {
		return nil
	}
	i := sort.Search(entries, func(i int) bool { return runeAt(i) >= r })
	if i == entries || runeAt(i) != r {
		return nil
	}
	e := index[i*entrySize:]
	forms := make([]rune, 0, 4)
	for _, form := range classes[int(e[3])<<8|int(e[4]):] {
		if form == ' ' {
			break
		}
		forms = append(forms, form)
	}
	return forms
}

// All returns every kanji that has variants, in ascending order.
func All() []rune {
	all := make([]rune, entries)
	for i := range all {
		all[i] = runeAt(i)
	}
	return all
}
