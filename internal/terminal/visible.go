package terminal

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Visible returns s with a sign in place of each control code, line ends and
// tabs included, so that it stays on one line and cannot command a terminal.
func Visible(s string) string {
	return strings.Map(visibleRune, s)
}

// visibleRune returns r, or a sign one column wide if r is a control code.
func visibleRune(r rune) rune {
	switch {
	case r < ' ':
		return '␀' + r
	case r == 0x7F:
		return '␡'
	case unicode.IsControl(r):
		return utf8.RuneError
	}
	return r
}

// A Guard passes text on to a terminal with its control codes and invalid
// bytes made visible. Tabs are kept, and every kind of line end becomes LF.
type Guard struct {
	w       io.Writer
	out     []byte
	partial []byte // the start of a character that the last Write cut
	afterCR bool
}

// NewGuard returns a Guard that writes to w.
func NewGuard(w io.Writer) *Guard { return &Guard{w: w} }

func (g *Guard) Write(p []byte) (int, error) {
	text := p
	if len(g.partial) > 0 {
		text = append(g.partial, p...)
	}
	g.out = g.out[:0]
	for len(text) > 0 && utf8.FullRune(text) {
		r, size := utf8.DecodeRune(text)
		text = text[size:]
		switch {
		case r == '\n' && g.afterCR:
		case r == '\n' || r == '\r':
			g.out = append(g.out, '\n')
		case r == '\t':
			g.out = append(g.out, '\t')
		default:
			g.out = utf8.AppendRune(g.out, visibleRune(r))
		}
		g.afterCR = r == '\r'
	}
	g.partial = append(g.partial[:0], text...)
	if _, err := g.w.Write(g.out); err != nil {
		return 0, err
	}
	return len(p), nil
}
