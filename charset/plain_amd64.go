//go:build !purego

package charset

import "golang.org/x/sys/cpu"

// plainByVectors returns the length of a plain prefix of text, in whole blocks.
func plainByVectors(text []byte) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return plainByAVX2(text)
}

//go:noescape
func plainByAVX2(text []byte) int
