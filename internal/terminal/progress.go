package terminal

import (
	"fmt"
	"io"
	"strings"
	"time"
)

const (
	barDelay    = 500 * time.Millisecond // quick work needs no bar
	barInterval = 100 * time.Millisecond
	barCells    = 30
)

// A bar shows how far some work has come, on the row below the results.
type bar struct {
	label       string // "" when there is no work
	done, total int64
	due         time.Time // of the next drawing
	shown       bool
}

// StartProgress begins work of total bytes, or of unknown size if total is not
// positive, and returns the function that counts the bytes done. The bar appears
// once the screen has been quiet for half a second.
func (s *Screen) StartProgress(label string, total int64) (add func(bytes int64)) {
	if s.messages == nil || s.dumb || !enableEscapes(s.messages) {
		return func(int64) {}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hideBar()
	s.bar = bar{label: label, total: total, due: time.Now().Add(barDelay)}
	return s.addProgress
}

// EndProgress removes the bar.
func (s *Screen) EndProgress() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.hideBar()
	s.bar = bar{}
}

func (s *Screen) addProgress(bytes int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.bar.done += bytes
	now := time.Now()
	if s.bar.label == "" || s.column > 0 || now.Before(s.bar.due) || s.muted.Load() {
		return
	}
	columns, _ := s.size()
	s.bar.shown, s.bar.due = true, now.Add(barInterval)
	io.WriteString(s.messages, "\r"+s.bar.render(columns-1)+"\x1b[K")
}

// hideBar makes way for other output, and keeps the bar from flickering amid it.
func (s *Screen) hideBar() {
	if s.bar.shown {
		io.WriteString(s.messages, eraseLine)
	}
	s.bar.shown, s.bar.due = false, time.Now().Add(barDelay)
}

// render returns the bar in at most width columns. It is ASCII, since terminals
// disagree on the width of block characters.
func (b *bar) render(width int) string {
	line := b.label + " " + byteCount(b.done)
	if b.total > 0 {
		share := min(float64(b.done)/float64(b.total), 1)
		cells := max(min(barCells, width-len(b.label)-len(" [] 100% 999.9 MB of 999.9 MB")), 0)
		full := int(share * float64(cells))
		line = fmt.Sprintf("%s [%s%s] %3d%% %s of %s", b.label, strings.Repeat("#", full), strings.Repeat("-", cells-full),
			int(share*100), byteCount(min(b.done, b.total)), byteCount(b.total))
	}
	return line[:min(len(line), width)]
}

func byteCount(n int64) string {
	if n >= 1e9 {
		return fmt.Sprintf("%.2f GB", float64(n)/1e9)
	}
	return fmt.Sprintf("%.1f MB", float64(n)/1e6)
}
