//go:build !purego

package lines

func index(text []byte) int {
	whole := len(text) &^ 31
	if i := indexVectors(text[:whole]); i >= 0 {
		return i
	}
	if i := indexPlain(text[whole:]); i >= 0 {
		return whole + i
	}
	return -1
}

// indexVectors is index for a multiple of 32 bytes. It needs only SSE2, which
// every amd64 processor has.
//
//go:noescape
func indexVectors(text []byte) int
