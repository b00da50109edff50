package commands

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"syscall"
)

var (
	// errNothingFound is no failure, but makes the status of the one-command form 1.
	errNothingFound = errors.New("nothing found")
	// errReported fails a command whose errors have been shown already.
	errReported = errors.New("stopped after the error above")
)

// notify prints a message. It may be called from any goroutine.
func (s *Shell) notify(format string, args ...any) {
	s.stderrMu.Lock()
	defer s.stderrMu.Unlock()
	fmt.Fprintf(s.stderr, "sigma: "+format+"\n", args...)
}

// warn prints a message in its place among the results.
func (s *Shell) warn(format string, args ...any) {
	s.stdout.Flush() // a failure shows at the next write
	s.notify(format, args...)
}

func (s *Shell) report(err error) {
	switch {
	case err == errReported:
	case errors.Is(err, context.Canceled) && s.screen.Quit():
	case errors.Is(err, context.Canceled):
		s.warn("interrupted")
	default:
		s.warn("%v", err)
	}
}

// status reports the error that ended the program, and returns the exit status.
func (s *Shell) status(err error) int {
	switch {
	case err == nil, err == errEnd, isClosedPipe(err):
		return 0
	case err == errNothingFound:
		return 1
	}
	s.report(err)
	return 2
}

// isClosedPipe reports whether the reader of our output has gone, as head does
// once it has seen enough.
func isClosedPipe(err error) bool {
	const brokenPipe, noData = 109, 232 // Windows' error codes
	errno, ok := errors.AsType[syscall.Errno](err)
	return ok && (errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == brokenPipe || errno == noData))
}
