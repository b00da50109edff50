package pmm

import (
	"encoding/binary"
	"math/bits"
	"unsafe"

	"sigma/internal/hugepage"
)

// A key is a byte string with which a match's window can begin.
type key struct {
	bytes [windowSize]byte
	size  uint8
	// whole is 1 more than the number of the pattern that the key spells from
	// end to end, or 0 if only the machine can tell what matches.
	whole int32
}

// plus returns k with as much of more added as there is room for.
func (k key) plus(more []byte) key {
	k.size += uint8(copy(k.bytes[k.size:], more))
	return k
}

// A hasher tests windows against many keys. The hash of as many bytes as the
// shortest key has tells which lengths of key begin so; a second hash, of each
// such length, tells whether a key may be there.
type hasher struct {
	prefixMask uint64
	shift      uint     // turns a hash into an index of prefixes
	prefixes   []byte   // a bit for each hash of a prefix
	lengths    []uint16 // for each 16 of those bits: a bit for each length, less 1
	masks      [windowSize][2]uint64
	keyShift   uint
	keyBits    []uint64 // a bit for each hash of a key
	// keys is an open hash table. Looking in it misses the cache once, where a
	// walk through a large machine would at every byte.
	keys      []key
	slotShift uint
}

const multiplier, secondMultiplier = 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93

func newHasher(keys []key) *hasher {
	h := &hasher{prefixMask: lowBytes(8)}
	for i := range h.masks {
		h.masks[i] = [2]uint64{lowBytes(i + 1), lowBytes(i + 1 - 8)}
	}
	for i := range keys {
		h.prefixMask &= h.masks[keys[i].size-1][0]
	}
	// Sparse enough to reject most places, small enough to stay in the cache.
	width := uint(bits.Len(uint(len(keys))))
	prefixBits, keyBits := min(max(width+8, 16), max(width+5, 18)), max(width+4, 15)
	h.shift, h.prefixes, h.lengths = 64-prefixBits, make([]byte, 1<<prefixBits/8), make([]uint16, 1<<prefixBits/16)
	h.keyShift, h.keyBits = 64-keyBits, make([]uint64, 1<<keyBits/64)
	slotBits := uint(bits.Len(uint(len(keys) + len(keys)/2)))
	h.slotShift, h.keys = 64-slotBits, make([]key, 1<<slotBits)
	hugepage.Advise(h.keys)
	for _, k := range keys {
		prefix := h.prefixHash(&k.bytes)
		h.prefixes[prefix/8] |= 1 << (prefix % 8)
		h.lengths[prefix/16] |= 1 << (k.size - 1)
		hash := h.keyHash(&k.bytes, int(k.size-1))
		h.keyBits[hash>>h.keyShift/64] |= 1 << (hash >> h.keyShift % 64)
		slot := h.slot(&k.bytes, int(k.size-1), hash)
		if slot.size != 0 {
			k.whole = 0 // several patterns have it
		}
		*slot = k
	}
	return h
}

// slot returns the key that the first last+1 bytes of window are, or else the
// empty slot where it would be.
func (h *hasher) slot(window *[windowSize]byte, last int, hash uint64) *key {
	first, second := h.words(window, last)
	for i := int(hash >> h.slotShift); ; i++ {
		k := &h.keys[i&(len(h.keys)-1)]
		if k.size == 0 || int(k.size) == last+1 && binary.LittleEndian.Uint64(k.bytes[:]) == first && binary.LittleEndian.Uint64(k.bytes[8:]) == second {
			return k
		}
	}
}

// lowBytes returns the mask of the first n bytes of a word.
func lowBytes(n int) uint64 { return 1<<(8*uint(max(n, 0))) - 1 }

func (h *hasher) prefixHash(window *[windowSize]byte) uint64 {
	return binary.LittleEndian.Uint64(window[:]) & h.prefixMask * multiplier >> h.shift
}

// words returns the first last+1 bytes of a window.
func (h *hasher) words(window *[windowSize]byte, last int) (first, second uint64) {
	mask := &h.masks[last%windowSize]
	return binary.LittleEndian.Uint64(window[:]) & mask[0], binary.LittleEndian.Uint64(window[8:]) & mask[1]
}

func (h *hasher) keyHash(window *[windowSize]byte, last int) uint64 {
	first, second := h.words(window, last)
	return first*secondMultiplier + second*multiplier
}

// passes returns 1 if a key may begin at text[at], and 0 if none does. Its
// callers add that to a count, since a branch would be mispredicted.
func passes(text, prefixes unsafe.Pointer, at int, mask uint64, shift uint) int {
	word := binary.LittleEndian.Uint64((*[8]byte)(unsafe.Add(text, at))[:])
	hash := word & mask * multiplier >> (shift & 63)
	return int(uint32(*(*byte)(unsafe.Add(prefixes, hash/8))) >> (hash % 8) & 1)
}

// sift keeps the places at which a key's prefix may stand, and returns how
// many. A whole window must fit in text at each.
func (h *hasher) sift(places []int32, text []byte) int {
	bytes, prefixes, mask, shift := unsafe.Pointer(unsafe.SliceData(text)), unsafe.Pointer(&h.prefixes[0]), h.prefixMask, h.shift
	n := 0
	for _, at := range places {
		places[n] = at
		n += passes(bytes, prefixes, int(at), mask, shift)
	}
	return n
}

// scan is sift for all the places from from up to to.
func (h *hasher) scan(places []int32, text []byte, from, to int) int {
	bytes, prefixes, mask, shift := unsafe.Pointer(unsafe.SliceData(text)), unsafe.Pointer(&h.prefixes[0]), h.prefixMask, h.shift
	n := 0
	for at := from; at < to; at++ {
		places[n] = int32(at)
		n += passes(bytes, prefixes, at, mask, shift)
	}
	return n
}

// confirm keeps the places at which a key may stand, and returns how many.
func (h *hasher) confirm(places []int32, text []byte) int {
	n := 0
	for _, at := range places {
		window := (*[windowSize]byte)(text[at:])
		var found uint64
		for set := h.lengths[h.prefixHash(window)/16]; set != 0; set &= set - 1 {
			bit := h.keyHash(window, bits.TrailingZeros16(set)) >> (h.keyShift & 63)
			found |= h.keyBits[bit/64] >> (bit % 64)
		}
		places[n] = at
		n += int(found & 1)
	}
	return n
}

// lookUp appends the matches that begin at start, by their keys alone, without
// regard to boundaries or guards. It reports false if that cannot be done.
func (h *hasher) lookUp(dst []Match, text []byte, start int) ([]Match, bool) {
	if start+windowSize >= len(text) {
		return dst, false
	}
	window, before := (*[windowSize]byte)(text[start:]), len(dst)
	for set := h.lengths[h.prefixHash(window)/16]; set != 0; set &= set - 1 {
		last := bits.TrailingZeros16(set)
		hash := h.keyHash(window, last)
		if bit := hash >> (h.keyShift & 63); h.keyBits[bit/64]>>(bit%64)&1 == 0 {
			continue
		}
		if k := h.slot(window, last, hash); k.whole != 0 {
			dst = append(dst, Match{start, start + last + 1, int(k.whole - 1)})
		} else if k.size != 0 {
			return dst[:before], false
		}
	}
	return dst, true
}
