package disk

import "golang.org/x/sys/unix"

// Forget takes the pages of a shared map of a file out of the resident set.
// They stay cached, and come back when touched.
func Forget(address uintptr, size int64) {
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, address, uintptr(size), unix.MADV_DONTNEED)
}
