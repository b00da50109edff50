//go:build !amd64 || purego

package charset

// plainByVectors leaves all the work to plainByWords.
func plainByVectors([]byte) int { return 0 }
