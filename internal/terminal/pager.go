package terminal

import (
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/term"
)

const (
	morePrompt = "--More-- Space: page, Enter: line, a: all, q: stop"
	ctrlC      = 0x03
	ctrlD      = 0x04
	ctrlZ      = 0x1A
	// pieceSize bounds what is still sent to a slow terminal after Mute.
	pieceSize = 1 << 10
)

// A pager pauses the results after each screenful.
type pager struct {
	keyboard *os.File // nil if results are not paged
	stop     func()
	showAll  bool
	quit     bool
}

// Page makes results pause after each screenful, for a key from the keyboard.
// If the user wants no more, the Screen mutes itself and calls stop.
func (s *Screen) Page(keyboard *os.File, stop func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.results != nil && s.messages != nil && !s.dumb && enableEscapes(s.messages) {
		s.pager = pager{keyboard: keyboard, stop: stop}
	}
}

// Quit reports whether the user has left the pager since the last Reset.
func (s *Screen) Quit() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.pager.quit
}

// writeResults takes whole characters, from the guard.
func (s *Screen) writeResults(p []byte) (int, error) {
	columns, rows := s.size()
	for rest := p; len(rest) > 0 && !s.muted.Load(); {
		s.hideBar()
		n := s.fit(rest, columns, rows)
		if n == 0 {
			s.pause(columns, rows)
			columns, rows = s.size()
		} else if _, err := s.results.Write(rest[:n]); err != nil {
			return 0, err
		}
		rest = rest[n:]
	}
	return len(p), nil
}

// fit moves the cursor over the next piece of text that the page has room for,
// and returns its length. The last row is kept for the pager's prompt.
func (s *Screen) fit(text []byte, columns, rows int) (n int) {
	paged := s.pager.keyboard != nil && !s.pager.showAll && rows > 2 && columns > 2
	for n < min(len(text), pieceSize) {
		r, size := utf8.DecodeRune(text[n:])
		row := s.row
		if s.wraps(r, columns) {
			row++
		}
		if paged && row >= rows-1 {
			break
		}
		s.advance(r, columns)
		n += size
	}
	return n
}

// pause waits for a key that says how to go on.
func (s *Screen) pause(columns, rows int) {
	style := s.style
	s.setStyle(Plain)
	s.startLine()
	defer s.setStyle(style)

	raw, err := makeRaw(s.pager.keyboard)
	if err != nil {
		s.pager.showAll = true
		return
	}
	defer raw.restore()
	defer io.WriteString(s.messages, eraseLine)
	for {
		io.WriteString(s.messages, eraseLine+"\x1b[7m"+morePrompt[:min(len(morePrompt), columns-1)]+string(Plain))
		key, err := readKey(s.pager.keyboard, &s.muted)
		if err != nil {
			key = ctrlC
		}
		switch key {
		case ' ', 'f':
			s.row = 0
		case '\r', '\n', 'j':
			s.row = rows - 2
		case 'a':
			s.pager.showAll = true
		case 'q', 'Q', ctrlC, ctrlD:
			s.pager.quit = key != ctrlC
			s.Mute()
			s.pager.stop()
		case ctrlZ:
			io.WriteString(s.messages, eraseLine)
			raw.restore()
			suspend()
			term.MakeRaw(raw.fd)
			continue
		default:
			continue
		}
		return
	}
}
