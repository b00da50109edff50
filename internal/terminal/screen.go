package terminal

import (
	"io"
	"os"
	"sync"
	"sync/atomic"

	"golang.org/x/term"
)

// A Screen is the one way to a terminal for results, messages and the progress
// bar, so that none of them lands inside another. It is safe for concurrent use.
type Screen struct {
	results  io.Writer // nil if they go elsewhere
	messages io.Writer // likewise
	size     func() (columns, rows int)
	dumb     bool        // it understands no escape sequences
	muted    atomic.Bool // results are dropped until the next prompt

	mu     sync.Mutex
	guard  *Guard
	style  Style
	column int
	row    int // counted from the last prompt or pause
	pager  pager
	bar    bar
}

// A Style is the look of the results that follow it, as an escape sequence.
type Style string

// The styles are those of grep.
const (
	Plain    Style = "\x1b[m"
	Hit      Style = "\x1b[1;31m"
	FileName Style = "\x1b[35m"
)

const eraseLine = "\r\x1b[K"

// NewScreen returns a Screen over two streams. One that is no terminal is nil.
func NewScreen(results, messages io.Writer) *Screen {
	s := &Screen{results: results, messages: messages, style: Plain, dumb: os.Getenv("TERM") == "dumb"}
	s.size = func() (int, int) { return sizeOf(results, messages) }
	s.guard = NewGuard(writerFunc(s.writeResults))
	return s
}

// Write shows results, with their control codes made visible.
func (s *Screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.guard.Write(p)
}

// WantsColor reports whether results should be coloured when no flag says.
func (s *Screen) WantsColor() bool {
	return s.results != nil && !s.dumb && os.Getenv("NO_COLOR") == "" && enableEscapes(s.results)
}

// SetStyle changes the look of the results that follow.
func (s *Screen) SetStyle(style Style) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hideBar()
	s.setStyle(style)
}

func (s *Screen) setStyle(style Style) {
	if style != s.style {
		s.style = style
		io.WriteString(s.results, string(style)) // a failure shows at the next write
	}
}

// Messages returns the writer for messages, which are never paged or muted.
func (s *Screen) Messages() io.Writer {
	return NewGuard(writerFunc(func(p []byte) (int, error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.hideBar()
		if s.muted.Load() {
			s.startLine()
		}
		columns, _ := s.size()
		for _, r := range string(p) {
			s.advance(r, columns)
		}
		return s.messages.Write(p)
	}))
}

// Mute drops the results from now until Reset, and ends a pause of the pager.
// A slow terminal would otherwise go on scrolling long after Ctrl-C.
func (s *Screen) Mute() { s.muted.Store(true) }

// Reset leaves the screen ready for a prompt, which starts a new page.
func (s *Screen) Reset() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hideBar()
	s.setStyle(Plain)
	if s.muted.Swap(false) {
		s.startLine()
		s.guard = NewGuard(writerFunc(s.writeResults)) // forget half a character
	}
	s.row, s.column = 0, 0
	s.pager.showAll, s.pager.quit = false, false
}

// startLine ends a line that was cut short, or wipes the ^C off an empty one.
func (s *Screen) startLine() {
	switch {
	case s.messages == nil:
	case s.column > 0:
		io.WriteString(s.messages, "\n")
		s.advance('\n', 0)
	case !s.dumb:
		io.WriteString(s.messages, eraseLine)
	}
}

// advance follows the cursor over one character.
func (s *Screen) advance(r rune, columns int) {
	switch {
	case r == '\n':
		s.row, s.column = s.row+1, 0
	case r == '\t':
		s.column = max(s.column, min(s.column+8-s.column%8, columns-1))
	case s.wraps(r, columns):
		s.row, s.column = s.row+1, runeWidth(r)
	default:
		s.column += runeWidth(r)
	}
}

// wraps reports whether the terminal will put r on a new row.
func (s *Screen) wraps(r rune, columns int) bool {
	return r != '\n' && r != '\t' && s.column+runeWidth(r) > columns
}

// sizeOf asks the first stream that knows. Nothing is cached, so that a window
// can be resized at any time.
func sizeOf(streams ...io.Writer) (columns, rows int) {
	for _, stream := range streams {
		if f, ok := stream.(*os.File); ok {
			if columns, rows, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 && rows > 0 {
				return columns, rows
			}
		}
	}
	return 80, 24
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }
