package search

import (
	"sigma/internal/lines"
	"sigma/internal/records"
	"sigma/internal/source"
	"sigma/pmm"
)

// A walk leads a counter through a stretch of a chunk, merging the keywords'
// matches with the delimiters.
type walk struct {
	*counter
	chunk *source.Chunk
	cuts  []records.Cut // those still to come, and any just after the stretch
	at    int           // where the open item's text goes on
	// The open record begins at start, and has says that it is not empty.
	start  int
	has    bool
	shifts records.Shifts
	joins  bool       // items may have begun in an earlier chunk
	found  *foundList // where answering records go, if they are wanted
}

// A foundList holds the records that lie wholly in one chunk.
type foundList struct {
	records   []foundRecord
	questions []int
	located   []Occurrence
}

// mostLocated bounds the occurrences kept for a chunk. Later records get none.
const mostLocated = 1 << 15

type foundRecord struct {
	start, end int
	questions  int // where its questions end in the list's
	located    int // and its occurrences
}

// matches counts the matches that neither begin in a delimiter nor cross one.
func (w *walk) matches(batch []pmm.Match) {
	for _, m := range batch {
		if w.passCuts(m.Start + 1); m.Start >= w.at && (len(w.cuts) == 0 || m.End <= w.cuts[0].Start) {
			w.count(m, w.chunk.Offset, w.chunk.Encoding)
		}
	}
}

// passCuts ends an item or record at each delimiter that begins before limit.
func (w *walk) passCuts(limit int) {
	for len(w.cuts) > 0 && w.cuts[0].Start < limit {
		cut := w.cuts[0]
		w.passText(cut.Start)
		w.cuts, w.at = w.cuts[1:], cut.End
		if cut.Item {
			w.endItem()
			w.has = true
			continue
		}
		if w.has {
			w.close(cut.Start)
		}
		w.start, w.has, w.text.bytes = cut.End, false, nil
	}
}

// passText notes whether the open item has any text up to end.
func (w *walk) passText(end int) {
	if w.at < end && records.HasText(w.chunk.Encoding, w.chunk.Bytes[w.at:end]) {
		w.itemHas, w.has = true, true
	}
	w.keepText(w.at, end)
}

// keepText gives the expressions, if there are any, more of the open item.
func (w *walk) keepText(from, to int) {
	if c := w.chunk; len(w.q.regexes) > 0 && from < to {
		w.text.add(c.Bytes[from:to], c.Offset+int64(from), c.Encoding, w.shifts.At(from), w.joins)
	}
}

// finish passes all that is left before end, and leaves the record open.
func (w *walk) finish(end int) {
	w.passCuts(end)
	w.passText(end)
}

func (w *walk) close(end int) {
	if answers := w.endRecord(); len(answers) > 0 && w.found != nil {
		w.found.questions = append(w.found.questions, answers...)
		w.found.located = append(w.found.located, w.occurrences...)
		w.found.records = append(w.found.records, foundRecord{w.start, end, len(w.found.questions), len(w.found.located)})
	}
	if w.found != nil && w.locating {
		w.occurrences, w.locating = w.occurrences[:0], len(w.found.located) < mostLocated
	}
}

// lines searches whole lines, from w.at up to end, and looks for their ends
// only where there is a match. CR and LF each end a line: the record between
// the two of a CRLF is empty, and so is none.
func (w *walk) lines(s *pmm.Scanner, end int, firstIsEnough bool) {
	enc, text := w.chunk.Encoding, w.chunk.Bytes[:end]
	known := -1 // the last line end that was looked for
	var knownFrom int
	lineEnd := func(from int) int {
		if from < knownFrom || from > known {
			if knownFrom, known = from, end; from < end {
				if i := lines.Next(enc, text[from:]); i >= 0 {
					known = from + i
				}
			}
		}
		return known
	}
	expressions := len(w.q.regexes) > 0
	if firstIsEnough && (!expressions || w.q.keywords == 1) {
		s.Skip = lineEnd
		defer func() { s.Skip = nil }()
	}
	stop := -1 // of the open line
	for batch := range s.Scan(window(w.chunk, w.at, end)) {
		for _, m := range batch {
			if m.Start > stop {
				if stop >= 0 {
					w.keepText(w.start, stop)
					w.close(stop)
					w.at = stop
				}
				if stop, w.start = lineEnd(m.End), w.at; w.found != nil || expressions {
					if i := lines.Last(enc, text[w.at:m.Start]); i >= 0 {
						w.start += i + lines.Width(enc)
					}
				}
			}
			if firstIsEnough && !expressions {
				w.hit = true
			} else {
				w.count(m, w.chunk.Offset, enc)
			}
		}
	}
	if stop >= 0 {
		w.keepText(w.start, stop)
		w.close(stop)
	}
}

func window(c *source.Chunk, from, to int) pmm.Window {
	return pmm.Window{Text: c.Bytes, Shift: c.Shift, From: from, To: to}
}
