package records

import (
	"io"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/pmm"
)

// A Stretch is the bytes of a text from Start, a boundary in Shift, up to End.
type Stretch struct {
	Start, End int64
	Shift      charset.Shift
}

// Blocks is a text that has been divided at known character boundaries.
type Blocks struct {
	Text     io.ReaderAt
	Size     int64
	Encoding *charset.Encoding
	Count    int
	Start    func(block int) (int64, charset.Shift)
}

// A Widener finds whole records around places in the middle of a text.
//
// Which matches of the delimiters count depends on all the text before them. But
// one that no earlier match overlaps counts whatever went before, so a search
// can begin or end there.
type Widener struct {
	delimiters Machines
	reach      int
	scanners   Scanners
	buf        []byte
}

// NewWidener returns a Widener for the record delimiters.
func NewWidener(delimiters []pattern.Pattern, exact bool) *Widener {
	w := &Widener{delimiters: Machines{Patterns: delimiters, Options: pmm.Options{Exact: exact}}}
	for _, p := range delimiters {
		w.reach = max(w.reach, p.Reach())
	}
	return w
}

// patience is how many blocks are read for a delimiter before the stretch is
// simply taken to the text's edge.
const patience = 8

// Widen returns stretches, in order and apart, that hold every record with a
// character in one of the given blocks, which must be in order. Each begins and
// ends with a delimiter, or at an edge of the text.
func (w *Widener) Widen(text Blocks, blocks []int) (stretches []Stretch, err error) {
	if text.Count <= 3 { // looking would cost as much as searching
		return []Stretch{{End: text.Size}}, nil
	}
	for len(blocks) > 0 {
		first, last := blocks[0], blocks[0]
		for ; len(blocks) > 0 && blocks[0] <= last+2; blocks = blocks[1:] {
			last = blocks[0]
		}
		n := len(stretches)
		if n > 0 && stretches[n-1].End == text.Size {
			break
		}
		s := Stretch{End: text.Size}
		for b := first - 1; b >= max(first-patience, 0) && s.Start == 0; b-- {
			if s.Start, _, s.Shift, err = w.find(text, b, false); err != nil {
				return nil, err
			}
		}
		for b := last + 1; b < min(last+patience, text.Count); b++ {
			_, end, _, err := w.find(text, b, true)
			if err != nil {
				return nil, err
			}
			if end > 0 {
				s.End = end
				break
			}
		}
		for ; n > 0 && stretches[n-1].End >= s.Start; n-- {
			if before := stretches[n-1]; before.Start < s.Start {
				s.Start, s.Shift = before.Start, before.Shift
			}
			s.End = max(s.End, stretches[n-1].End)
		}
		stretches = append(stretches[:n], s)
	}
	return stretches, nil
}

// find returns the first or the last delimiter that is sure to count among those
// that begin in a block, or zeros.
func (w *Widener) find(text Blocks, block int, first bool) (start, end int64, shift charset.Shift, err error) {
	scanner, err := w.scanners.For(&w.delimiters, text.Encoding)
	if err != nil {
		return 0, 0, 0, err
	}
	from, shift := text.Start(block)
	to := text.Size
	if block+1 < text.Count {
		to, _ = text.Start(block + 1)
	}
	w.buf = append(w.buf[:0], make([]byte, to-from)...)
	if n, err := text.Text.ReadAt(w.buf, from); n < len(w.buf) {
		return 0, 0, 0, err
	}
	// Near either end of the block, a match may overlap one that is not seen.
	var sure Cut
	covered := w.reach
scan:
	for batch := range scanner.Scan(pmm.Window{Text: w.buf, Shift: shift, To: len(w.buf) - w.reach}) {
		for _, m := range batch {
			switch {
			case sure.End > 0 && m.Start == sure.Start:
				sure.End = m.End
			case sure.End > 0 && first:
				break scan
			case m.Start >= covered:
				sure = Cut{Start: m.Start, End: m.End}
			}
			covered = max(covered, m.End)
		}
	}
	if sure.End == 0 {
		return 0, 0, 0, nil
	}
	_, shift = text.Encoding.Sync(w.buf, shift, sure.Start)
	return from + int64(sure.Start), from + int64(sure.End), shift, nil
}
