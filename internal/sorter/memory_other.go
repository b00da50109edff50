//go:build !unix

package sorter

func allocate[T any](n int) []T { return make([]T, n) }

func release[T any]([]T) {}
