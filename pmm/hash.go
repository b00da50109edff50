package pmm

import (
	"encoding/binary"
	"math/bits"
	"unsafe"
)

// A key is a byte string with which a match's window can begin.
type key struct {
	bytes [windowSize]byte
	size  uint8
}

// plus returns k with as much of more added as there is room for.
func (k key) plus(more []byte) key {
	k.size += uint8(copy(k.bytes[k.size:], more))
	return k
}

// A hasher tests windows against many keys. The hash of as many bytes as the
// shortest key has tells which lengths of key begin so; a second hash, of each
// such length, tells whether a whole key may be there.
type hasher struct {
	prefixMask uint64
	shift      uint   // turns a hash into an index of prefixes
	prefixes   []byte // a bit for each hash of a prefix
	lengths    []byte // for each eight of those bits, a set of indexes into masks
	masks      [8][2]uint64
	wholeShift uint
	whole      []uint64 // a bit for each hash of a whole key
}

const multiplier, secondMultiplier = 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93

func newHasher(keys []key) *hasher {
	var present uint32
	for i := range keys {
		present |= 1 << keys[i].size
	}
	// There is room for eight lengths; a longer key is cut to the last of them.
	h := &hasher{}
	var indexOf [windowSize + 1]int
	for i := 0; i < len(h.masks) && present != 0; i, present = i+1, present&(present-1) {
		size := bits.TrailingZeros32(present)
		h.masks[i] = [2]uint64{lowBytes(size), lowBytes(size - 8)}
		for ; size <= windowSize; size++ {
			indexOf[size] = i
		}
	}
	h.prefixMask = h.masks[0][0]
	// Sparse enough to reject most places, small enough to stay in the cache.
	width := uint(bits.Len(uint(len(keys))))
	prefixBits, wholeBits := min(max(width+8, 16), max(width+5, 18)), max(width+6, 15)
	h.shift, h.prefixes, h.lengths = 64-prefixBits, make([]byte, 1<<prefixBits/8), make([]byte, 1<<prefixBits/8)
	h.wholeShift, h.whole = 64-wholeBits, make([]uint64, 1<<wholeBits/64)
	for i := range keys {
		window, index := &keys[i].bytes, indexOf[keys[i].size]
		prefix := h.prefixHash(window)
		h.prefixes[prefix/8] |= 1 << (prefix % 8)
		h.lengths[prefix/8] |= 1 << index
		bit := h.wholeHash(window, index)
		h.whole[bit/64] |= 1 << (bit % 64)
	}
	return h
}

// lowBytes returns the mask of the first n bytes of a word.
func lowBytes(n int) uint64 { return 1<<(8*uint(max(n, 0))) - 1 }

func (h *hasher) prefixHash(window *[windowSize]byte) uint64 {
	return binary.LittleEndian.Uint64(window[:]) & h.prefixMask * multiplier >> h.shift
}

func (h *hasher) wholeHash(window *[windowSize]byte, index int) uint64 {
	mask := &h.masks[index&7]
	first, second := binary.LittleEndian.Uint64(window[:])&mask[0], binary.LittleEndian.Uint64(window[8:])&mask[1]
	return (first*secondMultiplier + second*multiplier) >> h.wholeShift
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

// confirm keeps the places at which a whole key may stand, and returns how many.
func (h *hasher) confirm(places []int32, text []byte) int {
	n := 0
	for _, at := range places {
		window := (*[windowSize]byte)(text[at:])
		var found uint64
		for set := h.lengths[h.prefixHash(window)/8]; set != 0; set &= set - 1 {
			bit := h.wholeHash(window, bits.TrailingZeros8(set))
			found |= h.whole[bit/64] >> (bit % 64)
		}
		places[n] = at
		n += int(found & 1)
	}
	return n
}
