package search

import (
	"slices"

	"sigma/charset"
	"sigma/internal/source"
)

// An Occurrence is the bytes from Start up to End that a keyword, numbered from
// 0, matches. With gaps, it runs from the first piece to the last.
type Occurrence struct {
	Start, End int
	Keyword    int
}

// Occurrences returns the keywords' occurrences in one record, which begins in
// the given shift, in order of Start. They are the ones that Run counts.
func (q *Query) Occurrences(record []byte, enc *charset.Encoding, shift charset.Shift) ([]Occurrence, error) {
	w, ok := q.locators.Get().(*worker)
	if !ok {
		w = q.newWorker(&Options{Tally: true})
		w.locating = true
	}
	defer q.locators.Put(w)
	w.occurrences = nil
	whole := source.Chunk{First: true, Last: true, Encoding: enc, Bytes: record, To: len(record), Shift: shift, FromShift: shift}
	err := w.search(&whole, &part{})
	if q.gapped+len(q.regexes) > 0 {
		slices.SortStableFunc(w.occurrences, func(a, b Occurrence) int { return a.Start - b.Start })
	}
	return w.occurrences, err
}
