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
	keys     *ownKeys
	pending  chan *readline.Result // the read under way, which can outlast a ReadLine

	// Private, if set, picks the lines that the arrow keys must not bring back.
	Private func(line string) bool
}

// NewEditor returns an Editor. Close it to be sure the terminal is restored.
func NewEditor() (*Editor, error) {
	p := &painter{columns: screenColumns}
	keys := new(ownKeys)
	instance, err := readline.NewEx(&readline.Config{
		Listener:               keys,
		FuncFilterInputRune:    keys.filter,
		HistoryLimit:           historyLines,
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
	keys.terminal = instance.Terminal
	return &Editor{readline: instance, painter: p, keys: keys}, nil
}

// ReadLine shows the prompt and returns the line typed. Ctrl-D gives io.EOF
// and Ctrl-C context.Canceled. If ctx ends a read, the next one takes it over.
func (e *Editor) ReadLine(ctx context.Context, prompt string) (string, error) {
	e.painter.promptWidth.Store(int32(Width(prompt)))
	e.readline.SetPrompt(prompt)
	if err := ctx.Err(); err != nil {
		return "", err
	}
	if e.pending == nil {
		done := make(chan *readline.Result, 1)
		e.pending = done
		go func() { done <- e.readline.Line() }()
	} else {
		e.readline.Operation.SetBuffer("")
	}
	select {
	case <-ctx.Done():
		io.WriteString(readline.Stderr, "\n")
		return "", ctx.Err()
	case typed := <-e.pending:
		e.pending = nil
		if errors.Is(typed.Error, readline.ErrInterrupt) {
			return "", context.Canceled
		}
		if typed.Error != nil {
			return "", io.EOF
		}
		if strings.TrimSpace(typed.Line) == "" || e.Private != nil && e.Private(typed.Line) {
			return typed.Line, nil
		}
		return typed.Line, e.readline.SaveHistory(typed.Line)
	}
}

// Close restores the terminal. Readline's own Close would wait for a key if a
// signal has ended a read.
func (e *Editor) Close() error { return e.readline.Terminal.ExitRawMode() }

func screenColumns() int {
	columns, _ := sizeOf(os.Stderr)
	return columns
}
