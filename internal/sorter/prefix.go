package sorter

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// commonPrefix returns the number of bytes with which both a and b begin.
func commonPrefix(a, b []byte) int {
	const stride = 256 // long enough for the vector code in bytes.Equal to pay
	n, i := min(len(a), len(b)), 0
	for i+stride <= n && bytes.Equal(a[i:i+stride], b[i:i+stride]) {
		i += stride
	}
	for ; i+8 <= n; i += 8 {
		if x := binary.LittleEndian.Uint64(a[i:]) ^ binary.LittleEndian.Uint64(b[i:]); x != 0 {
			return i + bits.TrailingZeros64(x)/8
		}
	}
	for i < n && a[i] == b[i] {
		i++
	}
	return i
}

// byMerging orders keys that agree up to depth and that the radix passes part
// too slowly. It leaves in each word the length of the prefix shared with the
// key before, and so never compares a shared byte of a key twice.
func (r *radix) byMerging(items, spare []item, depth int) {
	if len(items) == 1 {
		items[0].word = uint64(depth)
		return
	}
	half := len(items) / 2
	r.byMerging(items[:half], spare[:half], depth)
	if r.ctx.Err() != nil {
		return
	}
	r.byMerging(items[half:], spare[half:], depth)
	left, right, out := spare[:copy(spare, items[:half])], items[half:], 0
	// The word at the head of each side refers to the key last put out.
	for ; len(left) > 0 && len(right) > 0; out++ {
		if r.ctx.Err() != nil {
			return
		}
		x, y := &left[0], &right[0]
		leftFirst := x.word > y.word
		if x.word == y.word {
			a, b := r.arena.key(x.at), r.arena.key(y.at)
			n := int(x.word) + commonPrefix(a[x.word:], b[x.word:])
			if leftFirst = n == len(a) || n < len(b) && a[n] < b[n]; leftFirst {
				y.word = uint64(n)
			} else {
				x.word = uint64(n)
			}
		}
		if leftFirst {
			items[out], left = *x, left[1:]
		} else {
			items[out], right = *y, right[1:]
		}
	}
	copy(items[out:], left)
}
