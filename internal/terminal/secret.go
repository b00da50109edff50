package terminal

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/chzyer/readline"
)

// ReadSecret is ReadLine for a line that is neither shown nor remembered.
func (e *Editor) ReadSecret(ctx context.Context, prompt string) (string, error) {
	config := e.readline.GenPasswordConfig()
	config.Stdout, config.DisableAutoSaveHistory = io.Discard, true
	io.WriteString(os.Stderr, prompt)
	defer io.WriteString(os.Stderr, "\r\n")
	done := make(chan readline.Result, 1)
	go func() {
		line, err := e.readline.ReadPasswordWithConfig(config)
		done <- readline.Result{Line: string(line), Error: err}
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case typed := <-done:
		if errors.Is(typed.Error, readline.ErrInterrupt) {
			return "", context.Canceled
		}
		return typed.Line, typed.Error
	}
}
