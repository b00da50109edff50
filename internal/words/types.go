package words

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// A typeTable numbers the distinct words of a passage. Unlike a map it allocates
// nothing for a word, and finds a short one with a single comparison.
type typeTable struct {
	slots    []typeSlot // open addressing; the length is a power of two
	surfaces []byte     // one after another
	bounds   []int32    // surface i is surfaces[bounds[i]:bounds[i+1]]
}

type typeSlot struct {
	key    uint64 // a word under 8 bytes itself, else its hash with the top bit set
	sense  int32  // tells apart the dictionary's entries of one spelling
	number int32  // from 1; 0 is a free slot
}

const (
	hashedKey = 1 << 63
	scatter   = 0x9E3779B97F4A7C15
)

func (t *typeTable) reset() {
	if len(t.slots) == 0 {
		t.slots = make([]typeSlot, 64)
	}
	clear(t.slots)
	t.surfaces, t.bounds = t.surfaces[:0], append(t.bounds[:0], 0)
}

// keyOf relies on no word holding a zero byte.
func keyOf(word []byte) (key uint64) {
	if len(word) < 8 {
		if cap(word) >= 8 {
			return binary.LittleEndian.Uint64(word[:8]) & (1<<(8*len(word)) - 1)
		}
		for i, b := range word {
			key |= uint64(b) << (8 * i)
		}
		return key
	}
	key = binary.LittleEndian.Uint64(word[len(word)-8:]) + uint64(len(word))
	for ; len(word) > 8; word = word[8:] {
		key = bits.RotateLeft64(key*scatter, 29) ^ binary.LittleEndian.Uint64(word)
	}
	return key | hashedKey
}

func (t *typeTable) home(key uint64, sense int32) int {
	high, low := bits.Mul64(key+uint64(sense), scatter)
	return int((high^low)>>20) & (len(t.slots) - 1)
}

func (t *typeTable) number(word []byte, sense int32) (number int32, isNew bool) {
	key := keyOf(word)
	i := t.home(key, sense)
	for ; t.slots[i].number != 0; i = (i + 1) & (len(t.slots) - 1) {
		s := &t.slots[i]
		if s.key == key && s.sense == sense &&
			(key < hashedKey || bytes.Equal(word, t.surfaces[t.bounds[s.number-1]:t.bounds[s.number]])) {
			return s.number - 1, false
		}
	}
	number = int32(len(t.bounds))
	t.slots[i] = typeSlot{key, sense, number}
	t.surfaces = append(t.surfaces, word...)
	t.bounds = append(t.bounds, int32(len(t.surfaces)))
	if 2*len(t.bounds) > len(t.slots) {
		t.grow()
	}
	return number - 1, true
}

func (t *typeTable) grow() {
	old := t.slots
	t.slots = make([]typeSlot, 2*len(old))
	for _, s := range old {
		if s.number != 0 {
			i := t.home(s.key, s.sense)
			for t.slots[i].number != 0 {
				i = (i + 1) & (len(t.slots) - 1)
			}
			t.slots[i] = s
		}
	}
}

// finish gives the passage's types their surfaces and counts.
func (t *typeTable) finish(p *Passage) {
	all := string(t.surfaces)
	for i := range p.Types {
		w := &p.Types[i]
		if w.Surface = all[t.bounds[i]:t.bounds[i+1]]; w.Lemma == "" {
			w.Lemma = w.Surface
		}
	}
	for _, token := range p.Tokens {
		p.Types[token.Type].Count++
	}
}
