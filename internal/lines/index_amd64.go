//go:build !purego

package lines

import "golang.org/x/sys/cpu"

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
