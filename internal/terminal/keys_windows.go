package terminal

import (
	"context"
	"io"
	"os"
	"sync/atomic"

	"golang.org/x/sys/windows"
)

// readKey returns the next byte typed. A console cannot be polled for characters
// alone, but nothing other than a key interrupts it in raw mode either.
func readKey(f *os.File, stop *atomic.Bool) (byte, error) {
	if stop.Load() {
		return 0, context.Canceled
	}
	var key [1]byte
	_, err := f.Read(key[:])
	return key[0], err
}

// suspend does nothing, for Windows has no job control.
func suspend() {}

// enableEscapes asks a console to take escape sequences, and reports whether it will.
func enableEscapes(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok {
		return true
	}
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
