package index

import (
	"cmp"
	"context"
	"maps"
	"slices"
)

// A stringTable holds the string entries, which are chosen from the corpus.
type stringTable struct {
	keys  []uint64
	slots [4 * stringCount]uint16 // an open hash table of indexes into keys, plus 1
}

func newStringTable(keys []uint64) *stringTable {
	t := &stringTable{keys: keys}
	for i, key := range keys {
		*t.slot(key) = uint16(i + 1)
	}
	return t
}

func (t *stringTable) slot(key uint64) *uint16 {
	for i := key * multiplier >> 40; ; i++ {
		if slot := &t.slots[i%uint64(len(t.slots))]; *slot == 0 || t.keys[*slot-1] == key {
			return slot
		}
	}
}

func (t *stringTable) find(key uint64) (entry, bool) {
	n := *t.slot(key)
	return singleCount + pairCount + entry(n) - 1, n != 0
}

// chooseStrings takes the most frequent strings of a sample of the texts. The
// choice affects only speed, so a sample that starts within a character, or
// cannot be read, does no harm.
func chooseStrings(ctx context.Context, docs []doc) *stringTable {
	const samples = 512
	step := max(sizeOf(docs)/samples, BlockSize)
	counts := map[uint64]int{}
	block, decoded := make([]byte, BlockSize), []byte(nil)
	var at int64
	for _, d := range docs {
		for ; at < d.id.Size; at += step {
			r, err := d.file.Open(ctx)
			if err != nil {
				continue
			}
			n, _ := r.ReadAt(block, at&^(BlockSize-1))
			r.Close()
			decoded, _, _ = d.encoding.AppendUTF8(decoded[:0], block[:n], 0)
			var a, b rune
			for _, c := range string(decoded) {
				if mayBeString(classOf(a), classOf(b), classOf(c)) {
					counts[stringKey(a, b, c)]++
				}
				a, b = b, c
			}
		}
		at -= d.id.Size
	}
	keys := slices.SortedFunc(maps.Keys(counts), func(a, b uint64) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	return newStringTable(keys[:min(len(keys), stringCount)])
}
