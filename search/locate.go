package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"sigma/internal/source"
)

// locateChunk bounds the occurrences that wait for their turn.
const locateChunk = 64 << 10

// EachOccurrence is Occurrences for a record of any length, in memory that does
// not grow with it. They come in order of Start, then End, then Keyword.
func (q *Query) EachOccurrence(ctx context.Context, r *Record, visit func(Occurrence) error) error {
	if len(r.located) > 0 {
		_, err := release(r.located, math.MaxInt, int(r.Offset), visit)
		return err
	}
	if r.bytes != nil && len(r.bytes) <= locateChunk {
		found, err := q.Occurrences(r.bytes, r.Encoding, r.Shift)
		if err == nil {
			_, err = release(found, math.MaxInt, 0, visit)
		}
		return err
	}
	return q.eachInLong(ctx, r, visit)
}

// eachInLong searches a record again in chunks, and releases what each one settles.
func (q *Query) eachInLong(ctx context.Context, r *Record, visit func(Occurrence) error) error {
	// The text starts past 0, so that a U+FEFF is not taken for a byte-order mark.
	const lead = 4
	text := Text{Name: "record", Start: lead, Size: lead + r.Size, Encoding: r.Encoding, Shift: r.Shift}
	text.Open = func() (source.Reader, error) { return displaced{r, lead}, nil }
	opt := &Options{Tally: true}
	m := &merger{worker: q.newWorker(opt), opt: opt, texts: []Text{text}}
	m.locating = true
	defer m.open.Close()
	return source.Run(ctx, m.texts, source.Job[locatedPart]{
		Ahead:  q.keywordReach + 2*q.delimiterReach,
		Tuning: source.Tuning{ChunkSize: locateChunk},
		NewWorker: func() func(*source.Chunk, *locatedPart) error {
			w := q.newWorker(opt)
			w.locating = true
			return func(c *source.Chunk, p *locatedPart) error {
				w.occurrences = p.inner[:0]
				err := w.search(c, &p.part)
				p.inner = w.occurrences
				return err
			}
		},
		Merge: func(c *source.Chunk, p *locatedPart) error {
			err := m.merge(c, &p.part)
			if err != nil {
				return err
			}
			m.occurrences = append(m.occurrences, p.inner...)
			limit := math.MaxInt
			if !c.Last {
				limit = m.earliestOpen()
			}
			m.occurrences, err = release(m.occurrences, limit, lead, visit)
			return err
		},
	})
}

// A locatedPart is a part with the occurrences that its worker settled.
type locatedPart struct {
	part
	inner []Occurrence
}

// earliestOpen returns where the first occurrence that is still undecided may start.
func (c *counter) earliestOpen() int {
	earliest := math.MaxInt
	if len(c.text.bytes) > 0 {
		earliest = int(c.text.offset)
	}
	for _, g := range c.gaps {
		if g.item == c.item && g.next > 0 {
			earliest = min(earliest, int(g.start))
		}
	}
	return earliest
}

// release visits the occurrences that start before limit, and returns the rest.
func release(found []Occurrence, limit, lead int, visit func(Occurrence) error) ([]Occurrence, error) {
	slices.SortFunc(found, func(a, b Occurrence) int {
		return cmp.Or(a.Start-b.Start, a.End-b.End, a.Keyword-b.Keyword)
	})
	for i, o := range found {
		if o.Start >= limit {
			return slices.Delete(found, 0, i), nil
		}
		if err := visit(Occurrence{o.Start - lead, o.End - lead, o.Keyword}); err != nil {
			return nil, err
		}
	}
	return found[:0], nil
}

// displaced is a record that is read as if some bytes came before it.
type displaced struct {
	record *Record
	by     int64
}

func (d displaced) ReadAt(p []byte, offset int64) (int, error) {
	before := int(min(max(d.by-offset, 0), int64(len(p))))
	clear(p[:before])
	n, err := d.record.ReadAt(p[before:], max(offset-d.by, 0))
	return before + n, err
}

func (displaced) Close() error { return nil }
