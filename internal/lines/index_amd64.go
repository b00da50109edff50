//go:build !purego

package lines

import (
	"slices"

	"golang.org/x/sys/cpu"
)

func index(text []byte) int {
	if !cpu.X86.HasAVX2 {
		return indexPlain(text)
	}
	whole := len(text) &^ 63
	if i := indexVectors(text[:whole]); i >= 0 {
		return i
	}
	if i := indexPlain(text[whole:]); i >= 0 {
		return whole + i
	}
	return -1
}

// indexVectors is index for a multiple of 64 bytes.
//
//go:noescape
func indexVectors(text []byte) int

// appendAll appends the offsets of a prefix of text, and returns its length.
func appendAll(ends []int32, text []byte, base int) ([]int32, int) {
	const step = 4 << 10 // so that the room needed stays small
	done := 0
	for cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && len(text)-done >= 64 {
		size := min((len(text)-done)&^63, step)
		ends = slices.Grow(ends, size+4)
		ends = ends[:len(ends)+allVectors(&ends[:cap(ends)][len(ends)], text[done:done+size], base+done)]
		done += size
	}
	return ends, done
}

// allVectors writes base plus the offset of each line end in a multiple of 64
// bytes, and up to four more values, and returns how many line ends there are.
//
//go:noescape
func allVectors(ends *int32, text []byte, base int) int
