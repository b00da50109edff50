package terminal

import (
	"os"

	"golang.org/x/term"
)

// A mode is a terminal's settings at one time.
type mode struct {
	fd    int
	state *term.State
}

// makeRaw has keys delivered one by one, and returns the mode before that.
func makeRaw(f *os.File) (mode, error) {
	fd := int(f.Fd())
	state, err := term.MakeRaw(fd)
	return mode{fd, state}, err
}

func (m mode) restore() {
	if m.state != nil {
		term.Restore(m.fd, m.state)
	}
}

// SaveMode returns a function that gives f the settings it has now. If f is no
// terminal, that function does nothing.
func SaveMode(f *os.File) (restore func()) {
	fd := int(f.Fd())
	state, _ := term.GetState(fd)
	return mode{fd, state}.restore
}
