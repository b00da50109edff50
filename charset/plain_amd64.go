//go:build !purego

package charset

// plainByVectors returns the length of the whole 64-byte blocks of plain bytes
// that begin text. It needs only SSE2, which every amd64 processor has.
//
//go:noescape
func plainByVectors(text []byte) int
