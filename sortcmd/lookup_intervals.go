package sortcmd

import (
	"encoding/binary"
	"slices"
	"strings"
	"unicode/utf8"
)

// intervals finds the longest key that begins a text with one binary search.
//
// In sorted order, the texts that begin with a key form an interval, and two
// such intervals are nested or apart. Their ends cut all texts into stretches,
// and throughout a stretch the longest key is the same (Tanaka's method).
type intervals struct {
	bounds  []string // where each stretch begins, in order
	heads   []uint64 // of the bounds, so that a search seldom has to fetch one
	longest []int32  // for each stretch, its key or noKey
	shorter []int32  // for each key, the longest other key that begins it, or noKey
	keys    []string

	// The bounds that begin with the character r are first[r] to first[r+1].
	// All those outside the Basic Multilingual Plane count as beyondPlane.
	first []int32
}

const (
	noKey       = -1
	beyondPlane = 0x10000
	pastLetters = "\xFF" // greater than any text
)

// newIntervals takes keys that are valid UTF-8, sorted, distinct and not empty.
func newIntervals(keys []string) *intervals {
	t := &intervals{
		keys: keys, shorter: make([]int32, len(keys)), first: make([]int32, beyondPlane+2),
		bounds: make([]string, 0, 2*len(keys)), heads: make([]uint64, 0, 2*len(keys)), longest: make([]int32, 0, 2*len(keys)),
	}
	cut := func(bound string, key int32) {
		t.bounds, t.longest = append(t.bounds, bound), append(t.longest, key)
		r, head := splitHead([]byte(bound))
		t.heads = append(t.heads, head)
		t.first[r+1]++
	}
	open := int32(noKey)
	closeUpTo := func(next string) {
		for open != noKey && !strings.HasPrefix(next, keys[open]) {
			cut(keys[open]+pastLetters, t.shorter[open])
			open = t.shorter[open]
		}
	}
	for i, key := range keys {
		closeUpTo(key)
		t.shorter[i], open = open, int32(i)
		cut(key, open)
	}
	closeUpTo("")
	for r := range beyondPlane + 1 {
		t.first[r+1] += t.first[r]
	}
	return t
}

// splitHead returns a text's index in first, and a number made of the next eight bytes.
func splitHead(text []byte) (rune, uint64) {
	r, size := utf8.DecodeRune(text)
	if r >= beyondPlane || r == utf8.RuneError {
		r, size = min(r, beyondPlane), 0 // several beginnings share the index
	}
	if len(text) >= size+8 {
		return r, binary.BigEndian.Uint64(text[size:])
	}
	var head [8]byte
	copy(head[:], text[size:])
	return r, binary.BigEndian.Uint64(head[:])
}

// find returns the longest key that begins text, or noKey.
func (t *intervals) find(text []byte) int32 {
	r, head := splitHead(text)
	from := t.first[r]
	low, high := from, t.first[r+1]
	for low < high {
		middle := low + (high-low)/2
		if h := t.heads[middle]; h < head || h == head && t.bounds[middle] <= string(text) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == from {
		return noKey
	}
	return t.longest[low-1]
}

// findAt returns the longest key that is whole letters of l from letter i on.
func (t *intervals) findAt(l *chunkLetters, i int) int32 {
	start := l.starts[i]
	key := t.find(l.text[start:])
	for ; key != noKey; key = t.shorter[key] {
		size := len(t.keys[key])
		if !markAt(l.text, start+size) { // only a mark can continue a letter
			break
		}
		_, whole := slices.BinarySearch(l.starts[i:min(i+size+1, len(l.starts))], start+size)
		if whole {
			break
		}
	}
	return key
}
