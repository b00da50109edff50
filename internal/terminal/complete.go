package terminal

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/chzyer/readline"
)

// A Completion is the reply to Tab.
type Completion struct {
	Line    string   // what is to stand before the cursor
	Choices []string // to be listed, if Tab could not decide
}

// A Completer completes the text before the cursor.
type Completer func(before string) Completion

// SetCompleter says what Tab does from now on. With nil, it types a tab.
func (e *Editor) SetCompleter(complete Completer) { e.keys.completer.Store(&complete) }

// ownKeys handles the keys that readline is not trusted with.
type ownKeys struct {
	terminal  *readline.Terminal
	completer atomic.Pointer[Completer] // readline calls from a goroutine of its own
	pressed   rune
}

// filter takes Tab and Ctrl-Z away from readline, which misaligns a list of wide
// names and would suspend the parent process too. They become a key that does
// nothing, because a dropped key makes readline read on beyond the line's end.
func (k *ownKeys) filter(key rune) (rune, bool) {
	k.pressed = 0
	if key == readline.CharCtrlZ || key == readline.CharTab && k.complete() != nil {
		k.pressed, key = key, readline.CharBell
	}
	return key, true
}

func (k *ownKeys) complete() Completer {
	if complete := k.completer.Load(); complete != nil {
		return *complete
	}
	return nil
}

// OnChange acts on the key that filter took. Returning true redraws the line.
func (k *ownKeys) OnChange(line []rune, cursor int, key rune) ([]rune, int, bool) {
	if key != readline.CharBell || k.pressed == 0 {
		return nil, 0, false
	}
	if k.pressed == readline.CharCtrlZ {
		io.WriteString(readline.Stderr, "\n")
		k.terminal.ExitRawMode()
		suspend()
		k.terminal.EnterRawMode()
		return line, cursor, true
	}
	reply := k.complete()(string(line[:cursor]))
	if len(reply.Choices) > 0 {
		columns, rows := sizeOf(os.Stderr)
		io.WriteString(readline.Stderr, "\n"+inColumns(reply.Choices, columns-1, max(rows-3, 1)))
	}
	return append([]rune(reply.Line), line[cursor:]...), utf8.RuneCountInString(reply.Line), true
}

// inColumns lays names out downwards, as ls does, and counts those that do not fit.
func inColumns(names []string, width, maxRows int) string {
	const gap = 2
	widest := 0
	for _, name := range names {
		widest = max(widest, Width(Visible(name)))
	}
	columns := max((width+gap)/(widest+gap), 1)
	shown := names[:min(len(names), columns*maxRows)]
	rows := (len(shown) + columns - 1) / columns

	var out strings.Builder
	for row := range rows {
		for i := row; i < len(shown); i += rows {
			name := Visible(shown[i])
			out.WriteString(name)
			if i+rows < len(shown) {
				out.WriteString(strings.Repeat(" ", widest+gap-Width(name)))
			}
		}
		out.WriteByte('\n')
	}
	if hidden := len(names) - len(shown); hidden > 0 {
		fmt.Fprintf(&out, "and %d more\n", hidden)
	}
	return out.String()
}
