// Package hugepage asks the system to back a large array with large pages.
// Random access to one in small pages spends most of its time on translating
// addresses, above all in a virtual machine.
package hugepage

import "unsafe"

// Advise should be called before the array is first written.
func Advise[T any](array []T) {
	var element T
	advise(unsafe.Pointer(unsafe.SliceData(array)), uintptr(cap(array))*unsafe.Sizeof(element))
}
