package terminal

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/chzyer/readline"
	"golang.org/x/term"
)

// Is reports whether f is a terminal.
func Is(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// An Editor reads lines from the terminal on standard input, with editing and
// history. It draws on standard error, so results can be redirected.
type Editor struct {
	readline *readline.Instance
	painter  *painter
}

// NewEditor returns an Editor. Close it to be sure the terminal is restored.
func NewEditor() (*Editor, error) {
	p := &painter{columns: screenColumns}
	instance, err := readline.NewEx(&readline.Config{
		Stdout:                 withoutBackspaces{readline.Stderr},
		Painter:                p,
		FuncGetWidth:           func() int { return neverWraps },
		FuncIsTerminal:         func() bool { return true },
		EOFPrompt:              "\n",
		DisableAutoSaveHistory: true,
		HistorySearchFold:      true,
	})
	if err != nil {
		return nil, err
	}
	return &Editor{readline: instance, painter: p}, nil
}

// ReadLine shows the prompt and returns the line typed. Ctrl-D gives io.EOF
// and Ctrl-C context.Canceled. Once ctx has ended a read, only Close may follow.
func (e *Editor) ReadLine(ctx context.Context, prompt string) (string, error) {
	e.painter.promptWidth.Store(int32(Width(prompt)))
	e.readline.SetPrompt(prompt)
	done := make(chan *readline.Result, 1)
	go func() { done <- e.readline.Line() }()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case typed := <-done:
		if errors.Is(typed.Error, readline.ErrInterrupt) {
			return "", context.Canceled
		}
		if typed.Error != nil {
			return "", io.EOF
		}
		if strings.TrimSpace(typed.Line) == "" {
			return typed.Line, nil
		}
		return typed.Line, e.readline.SaveHistory(typed.Line)
	}
}

// Close restores the terminal.
func (e *Editor) Close() error { return e.readline.Close() }

func screenColumns() int {
	columns, _, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns <= 0 {
		return 80
	}
	return columns
}
