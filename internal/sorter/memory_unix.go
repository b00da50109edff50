//go:build unix

package sorter

import (
	"syscall"
	"unsafe"

	"sigma/internal/hugepage"
)

// mapFrom is the size from which an array is worth a system call.
const mapFrom = 256 << 10

// allocate returns zeroed elements, which must hold no pointers. Large arrays
// lie outside the heap, where they do not raise the collector's goal and can
// be given back at once.
func allocate[T any](n int) []T {
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= mapFrom {
		mapped, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
		if err == nil {
			hugepage.Advise(mapped)
			return unsafe.Slice((*T)(unsafe.Pointer(&mapped[0])), n)
		}
	}
	return make([]T, n)
}

// release gives back an array from allocate.
func release[T any](array []T) {
	var element T
	if size := cap(array) * int(unsafe.Sizeof(element)); size >= mapFrom {
		// Munmap refuses what Mmap did not return, so an array on the heap is safe.
		_ = syscall.Munmap(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), size))
	}
}
