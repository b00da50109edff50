// Package index keeps a character bitmap table of stored texts, and tells from
// it in which blocks a pattern can lie.
//
// An entry is a character, a hashed pair of adjacent characters, or a frequent
// string of three. The table has a bit for each entry and each block of text,
// and is stored by entry. It is keyed by the identity of immutable texts, and a
// text that it does not cover is scanned, so no state of it can change a result.
// docs/index.md has the design, and format.go the stored form.
package index

const (
	// BlockSize is that of a checked page of stored text.
	BlockSize = 8 << 10
	// overlap is how many characters of the next block a block takes in, so
	// that a string of that length lies wholly in the block where it begins.
	overlap = 32

	singleCount = 16 << 10
	pairCount   = 64 << 10
	stringCount = 8 << 10
	entryCount  = singleCount + pairCount + stringCount

	groupSize  = 512 // entries that are stored together: a cache line of a row
	groupCount = entryCount / groupSize
)

type entry uint32

// A row holds the entries of one block.
type row [entryCount / 64]uint64

func (r *row) set(e entry) { r[e/64] |= 1 << (e % 64) }

type class uint8

const (
	other class = iota
	latin
	hiragana
	katakana
	kanji
)

func classOf(r rune) class {
	switch {
	case r >= 0x3400:
		if r < 0xA000 {
			return kanji
		}
	case r >= 'ァ':
		if r <= 'ヾ' {
			return katakana
		}
	case r >= 'ぁ':
		return hiragana
	case 'a' <= r|0x20 && r|0x20 <= 'z', 'À' <= r && r < 0x250:
		return latin
	}
	return other
}

func singleEntry(r rune) entry {
	switch {
	case r < 0x100:
		return entry(r)
	case r>>8 == 0x30:
		return 0x100 + entry(r&0xFF)
	}
	return 0x200 + entry(r)%(singleCount-0x200)
}

// A hashRange is where the pairs of two classes go. Keeping them apart stops the
// few, frequent pairs of kana from hiding the many, rare pairs of kanji.
type hashRange struct{ first, bits uint32 }

var pairRanges = [5][5]hashRange{
	other:    {{60 << 10, 12}, {60 << 10, 12}, {60 << 10, 12}, {60 << 10, 12}, {56 << 10, 12}},
	latin:    {{60 << 10, 12}, {52 << 10, 11}, {60 << 10, 12}, {60 << 10, 12}, {56 << 10, 12}},
	hiragana: {{60 << 10, 12}, {60 << 10, 12}, {48 << 10, 12}, {60 << 10, 12}, {40 << 10, 13}},
	katakana: {{60 << 10, 12}, {60 << 10, 12}, {60 << 10, 12}, {54 << 10, 11}, {56 << 10, 12}},
	kanji:    {{56 << 10, 12}, {56 << 10, 12}, {32 << 10, 13}, {56 << 10, 12}, {0, 15}},
}

const multiplier = 0x9E3779B97F4A7C15

func pairEntry(a, b rune, ca, cb class) entry {
	r := pairRanges[ca][cb]
	hash := uint32((uint64(a)<<21 | uint64(b)) * multiplier >> 32)
	return singleCount + entry(r.first+hash>>((32-r.bits)&31))
}

// mayBeString reports whether three characters are of a kind of which string
// entries are made: one with so few letters that pairs say little.
func mayBeString(a, b, c class) bool { return a == b && b == c && (a == latin || a == katakana) }

func stringKey(a, b, c rune) uint64 { return uint64(a)<<42 | uint64(b)<<21 | uint64(c) }

// appendEntries appends entries that every block has in which text begins. A
// string entry stands for the pairs in it, and a pair for its kana or letters.
func (t *stringTable) appendEntries(dst []entry, text []rune) []entry {
	paired := 0 // the pairs that end up to here need no entry
	for i, r := range text {
		c := classOf(r)
		if len(text) == 1 || c == kanji || c == other {
			dst = append(dst, singleEntry(r))
		}
		if i+2 < len(text) && mayBeString(c, classOf(text[i+1]), classOf(text[i+2])) {
			if e, ok := t.find(stringKey(r, text[i+1], text[i+2])); ok {
				dst, paired = append(dst, e), i+2
			}
		}
		if i+1 < len(text) && i+1 > paired {
			dst = append(dst, pairEntry(r, text[i+1], c, classOf(text[i+1])))
		}
	}
	return dst
}
