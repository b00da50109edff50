package terminal

import (
	"context"
	"errors"

	"github.com/chzyer/readline"
)

// ReadSecret is ReadLine for a line that is neither shown nor remembered.
func (e *Editor) ReadSecret(ctx context.Context, prompt string) (string, error) {
	config := e.readline.GenPasswordConfig()
	config.Prompt, config.DisableAutoSaveHistory = prompt, true
	config.Listener, config.FuncFilterInputRune = e.keys, e.keys.filter // for Ctrl-Z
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
