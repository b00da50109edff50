package terminal

import (
	"bytes"
	"io"
	"strconv"
	"sync/atomic"
)

// readline misjudges the width of many Japanese characters, and steps back one
// column for each character whatever its width. So it is given no say in the
// layout: it is told that lines never wrap, its backspaces are dropped, and a
// painter scrolls the line sideways and places the cursor.
const neverWraps = 1 << 20

type painter struct {
	columns     func() int
	promptWidth atomic.Int32 // readline paints from a goroutine of its own
	first       int          // the leftmost character shown
}

// Paint returns what to draw after the prompt, with the cursor before line[cursor].
func (p *painter) Paint(line []rune, cursor int) []rune {
	shown := make([]rune, len(line))
	for i, r := range line {
		shown[i] = visibleRune(r)
	}
	if n := len(line); n > 0 && line[n-1] == '\n' {
		// A finished line is left on the screen whole.
		p.first = 0
		return append(shown[:n-1], '\n')
	}

	// The last column stays free, for terminals differ on when they wrap.
	room := max(p.columns()-int(p.promptWidth.Load())-1, 2)
	start, used := cursor, 0
	for start > 0 && used+runeWidth(shown[start-1]) <= room {
		if start <= p.first && cursor < len(line) {
			break // no need to scroll
		}
		start--
		used += runeWidth(shown[start])
	}
	p.first = start

	end, back := cursor, 0
	for end < len(shown) && used+back+runeWidth(shown[end]) <= room {
		back += runeWidth(shown[end])
		end++
	}
	if back == 0 {
		return shown[start:end]
	}
	return append(shown[start:end], []rune("\x1b["+strconv.Itoa(back)+"D")...)
}

// withoutBackspaces drops the backspaces with which readline ends each redraw.
type withoutBackspaces struct{ w io.Writer }

func (b withoutBackspaces) Write(p []byte) (int, error) {
	// After an empty line comes a blank too, meant to force a wrap.
	drawn := bytes.TrimRight(bytes.TrimSuffix(p, []byte(" \b")), "\b")
	if _, err := b.w.Write(drawn); err != nil {
		return 0, err
	}
	return len(p), nil
}
