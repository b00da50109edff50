package hugepage

import (
	"syscall"
	"unsafe"
)

func advise(start unsafe.Pointer, size uintptr) {
	const page = 2 << 20
	if skip := -uintptr(start) % page; size >= skip+page {
		// It is only advice, so a refusal does not matter.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Add(start, skip)), (size-skip)&^(page-1)), syscall.MADV_HUGEPAGE)
	}
}
