//go:build !amd64 || purego

package lines

func index(text []byte) int { return indexPlain(text) }

func appendAll(ends []int32, _ []byte, _ int) ([]int32, int) { return ends, 0 }
