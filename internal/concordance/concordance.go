// Package concordance turns the occurrences of keywords into lines with context.
//
// Finding, sampling and sorting are separate steps. A line's sort key and its
// sample priority depend on that line alone, and ties are in text order, so the
// results for parts of a corpus merge into the result for the whole.
package concordance

import (
	"context"

	"sigma/search"
)

// A Line is one occurrence. Its strings are UTF-8, with control codes as they stand.
type Line struct {
	Text   int    // the index of its text
	File   string // the name of that text
	Offset int64  // of the match in the file, in bytes

	Left, Match, Right string
}

// Options say how lines are made, and who gets them.
type Options struct {
	// Width is the most columns of context on each side. Context ends with the record.
	Width int
	// Line is given each line, in text order, and may keep it. An error ends the run.
	Line func(Line) error
	// Search has the callbacks for failures, doubts and progress. Found is not used.
	Search search.Options
}

// Find makes a line for each occurrence in the records that answer the query.
// A text may be a stretch of whole records.
func Find(ctx context.Context, texts []search.Text, q *search.Query, opt Options) error {
	maker := NewMaker(q, opt.Width, opt.Line)
	opt.Search.Locate = true
	opt.Search.Found = func(r *search.Record) error { return maker.Record(ctx, texts[r.Text].Name, r) }
	_, err := q.Run(ctx, texts, opt.Search)
	return err
}

// A Maker makes the lines of one record after another.
type Maker struct {
	query *search.Query
	emit  func(Line) error
	cutter
}

// NewMaker returns a Maker that gives emit lines with so many columns of context.
func NewMaker(q *search.Query, width int, emit func(Line) error) *Maker {
	return &Maker{query: q, emit: emit, cutter: cutter{width: width}}
}

// Record makes the lines of a record of the named file.
func (m *Maker) Record(ctx context.Context, file string, r *search.Record) error {
	m.begin(file, r)
	return m.query.EachOccurrence(ctx, r, func(o search.Occurrence) error {
		line, err := m.cut(o.Start, o.End)
		if err != nil {
			return err
		}
		return m.emit(line)
	})
}
