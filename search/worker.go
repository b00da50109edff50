package search

import (
	"slices"

	"sigma/charset"
	"sigma/internal/lines"
	"sigma/internal/records"
	"sigma/internal/source"
	"sigma/pmm"
)

// A part is what a worker makes of a chunk. It judges the records that lie
// wholly inside, and leaves the two ends to be joined with their neighbours.
type part struct {
	cuts  []records.Cut
	head  edge // the end of a record that began earlier
	found foundList
	tail  edge // the beginning of one that goes on
	// closes says that the head's record ends in this chunk. If not, the head
	// is all there is.
	closes bool
}

// An edge is a stretch of an open record.
type edge struct {
	from, to int
	cuts     []records.Cut
	matches  []pmm.Match
	scanned  bool // matches holds them all; else there were too many to keep
}

const maxEdgeMatches = 1 << 15

// scanners run a query's machines for one encoding.
type scanners struct {
	keywords, delimiters *pmm.Scanner
}

// A worker is the state of one goroutine.
type worker struct {
	*counter
	wantRecords bool
	wantPlaces  bool // of the occurrences in those records
	cutter      records.Cutter
	scanners    map[*charset.Encoding]scanners
}

func (q *Query) newWorker(opt *Options) *worker {
	return &worker{
		counter: q.newCounter(opt.Tally || opt.Locate), wantRecords: opt.Found != nil, wantPlaces: opt.Locate,
		scanners: map[*charset.Encoding]scanners{},
	}
}

func (w *worker) scannersFor(enc *charset.Encoding) (scanners, error) {
	s, ok := w.scanners[enc]
	if !ok {
		m, err := w.q.machinesFor(enc)
		if err != nil {
			return s, err
		}
		if s.keywords = m.keywords.NewScanner(); m.delimiters != nil {
			s.delimiters = m.delimiters.NewScanner()
		}
		w.scanners[enc] = s
	}
	return s, nil
}

func (w *worker) search(c *source.Chunk, p *part) (err error) {
	s, err := w.scannersFor(c.Encoding)
	if err != nil {
		return err
	}
	from := c.From
	if w.q.byLines {
		p.cuts = outerLineEnds(p.cuts[:0], c)
	} else if p.cuts, from, err = w.cutter.Cut(p.cuts[:0], c, s.delimiters, w.q.recordDelimiters, w.q.keywordReach, w.q.delimiterReach); err != nil {
		return err
	}
	p.found.records, p.found.questions = p.found.records[:0], p.found.questions[:0]
	inner := walk{counter: w.counter, chunk: c, cuts: p.cuts, at: from, shifts: records.ShiftsOf(c)}
	if w.wantRecords {
		inner.found = &p.found
		w.locating, w.occurrences, p.found.located = w.wantPlaces, w.occurrences[:0], p.found.located[:0]
	}

	endsRecord := func(cut records.Cut) bool { return !cut.Item && cut.Start < c.To }
	first := slices.IndexFunc(p.cuts, endsRecord)
	p.closes = c.First || first >= 0
	switch {
	case c.First:
		p.head.scan(s.keywords, c, nil, from, from)
	case first < 0:
		p.head.scan(s.keywords, c, p.cuts, min(from, c.To), c.To)
		return nil
	default:
		p.head.scan(s.keywords, c, p.cuts[:first+1], from, p.cuts[first].Start)
		inner.cuts, inner.at = p.cuts[first+1:], p.cuts[first].End
	}

	// The inner records end with the last delimiter, or with the text.
	end, after := inner.at, inner.cuts
	for i, cut := range slices.Backward(inner.cuts) {
		if endsRecord(cut) {
			end, after = cut.End, inner.cuts[i+1:]
			break
		}
	}
	if c.Last {
		end = c.To
	}
	if w.q.byLines {
		inner.lines(s.keywords, end, w.q.formulas == nil && w.q.gapped == 0 && w.result.Tally == nil)
	} else {
		inner.start = inner.at
		for batch := range s.keywords.Scan(window(c, inner.at, min(end, c.To))) {
			inner.matches(batch)
		}
		if inner.finish(end); inner.has {
			inner.close(end)
		}
	}
	p.tail.scan(s.keywords, c, after, end, max(end, c.To))
	return nil
}

// outerLineEnds appends the first and the last line end of a chunk.
func outerLineEnds(cuts []records.Cut, c *source.Chunk) []records.Cut {
	own, width := c.Bytes[c.From:c.To], lines.Width(c.Encoding)
	first := lines.Next(c.Encoding, own)
	if first < 0 {
		return cuts
	}
	cuts = append(cuts, records.Cut{Start: c.From + first, End: c.From + first + width})
	if last := lines.Last(c.Encoding, own); last > first {
		cuts = append(cuts, records.Cut{Start: c.From + last, End: c.From + last + width})
	}
	return cuts
}

// scan finds an edge's matches ahead of their turn, so that a record of many
// chunks is searched on all cores too.
func (e *edge) scan(s *pmm.Scanner, c *source.Chunk, cuts []records.Cut, from, to int) {
	*e = edge{from: from, to: to, cuts: cuts, matches: e.matches[:0]}
	for batch := range s.Scan(window(c, from, to)) {
		if len(e.matches)+len(batch) > maxEdgeMatches {
			return
		}
		e.matches = append(e.matches, batch...)
	}
	e.scanned = true
}
