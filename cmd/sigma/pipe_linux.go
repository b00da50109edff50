package main

import "golang.org/x/sys/unix"

// widenPipes asks for larger buffers on standard input and output. With the
// usual 64 KB, taking turns with the other process costs more than the work.
func widenPipes() {
	for fd := range uintptr(2) {
		_, _ = unix.FcntlInt(fd, unix.F_SETPIPE_SZ, 1<<20) // refused for anything but a pipe
	}
}
