//go:build unix

package terminal

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
)

// readKey returns the next byte typed, unless stop is set first. It reads only
// when there is one, since an abandoned read would steal a key from the prompt.
func readKey(f *os.File, stop *atomic.Bool) (byte, error) {
	fd := int(f.Fd())
	for !stop.Load() {
		// Not poll, which macOS does not support on terminals.
		var readable unix.FdSet
		readable.Set(fd)
		timeout := unix.NsecToTimeval(int64(50 * time.Millisecond))
		n, err := unix.Select(fd+1, &readable, nil, nil, &timeout)
		if err != nil && err != unix.EINTR {
			return 0, err
		}
		if err == nil && n > 0 {
			var key [1]byte
			_, err := f.Read(key[:])
			return key[0], err
		}
	}
	return 0, context.Canceled
}

// suspend does what Ctrl-Z does outside raw mode, and returns when the job goes on.
func suspend() {
	resumed := make(chan os.Signal, 1)
	signal.Notify(resumed, unix.SIGCONT)
	defer signal.Stop(resumed)
	unix.Kill(0, unix.SIGTSTP)
	select {
	case <-resumed:
	case <-time.After(250 * time.Millisecond): // without job control the signal is dropped
	}
}

// enableEscapes reports whether a terminal takes escape sequences.
func enableEscapes(io.Writer) bool { return true }
