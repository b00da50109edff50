//go:build !amd64 || purego

package lines

func index(text []byte) int { return indexPlain(text) }
