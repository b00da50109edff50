package web

import (
	"slices"
	"strings"

	"sigma/internal/concordance"
)

// leaders keeps the lines that come first in an order. Unlike a
// concordance.Sorter, it forgets the others, and so never needs the disk.
type leaders struct {
	order       concordance.Order
	size, width int

	lines []keyedLine
	held  int    // bytes
	full  bool   // there have been size lines
	last  string // the key that a line must then come before
	key   []byte
}

type keyedLine struct {
	concordance.Line
	key string
}

func (l *keyedLine) bytes() int { return len(l.Left) + len(l.Match) + len(l.Right) + len(l.key) }

// add takes the next line in text order.
func (b *leaders) add(l concordance.Line) error {
	if b.size == 0 {
		return nil
	}
	if b.key = b.order.AppendKey(b.key[:0], l); b.full && string(b.key) >= b.last {
		return nil
	}
	line := keyedLine{l, string(b.key)}
	if b.lines, b.held = append(b.lines, line), b.held+line.bytes(); len(b.lines) >= 2*b.size {
		b.cut()
	}
	if b.held > maxHeldBytes {
		return tooLarge("the lines take more than the limit of %d MB; try a narrower search or width", maxHeldBytes>>20)
	}
	return nil
}

func (b *leaders) cut() {
	slices.SortStableFunc(b.lines, func(x, y keyedLine) int { return strings.Compare(x.key, y.key) })
	if len(b.lines) <= b.size {
		return
	}
	for i := b.size; i < len(b.lines); i++ {
		b.held -= b.lines[i].bytes()
	}
	b.lines = slices.Delete(b.lines, b.size, len(b.lines))
	b.full, b.last = true, b.lines[b.size-1].key
}

// from returns the kept lines after the first start, in order and at their width.
func (b *leaders) from(start int) (lines []concordance.Line) {
	b.cut()
	for _, l := range b.lines[min(start, len(b.lines)):] {
		if len(b.order) > 0 {
			l.Line = l.Trim(b.width)
		}
		lines = append(lines, l.Line)
	}
	return lines
}
