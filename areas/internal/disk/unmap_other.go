//go:build !linux

package disk

// Forget is needed only on Linux, where one fault can map megabytes of a file.
func Forget(address uintptr, size int64) {}
