package search

import (
	"bytes"
	"context"
	"io"

	"sigma/charset"
	"sigma/internal/source"
)

// A Text is one input of a search.
type Text = source.Text

// FromReader returns a text that is read once from r. Its encoding is detected
// unless the Encoding field is then set.
func FromReader(name string, r io.Reader) Text { return source.FromReader(name, r) }

// Options say what a search reports. The functions are called in the order of
// the texts, one at a time, and each may be nil.
type Options struct {
	// Tally asks for the occurrences of each keyword.
	Tally bool
	// Locate says that Found will call EachOccurrence, which is then spared
	// searching most records again. It implies Tally.
	Locate bool
	// Found is given each record that answers a question. The record is valid
	// until Found returns. An error ends the search.
	Found func(*Record) error
	// Failed is told of a text that could not be read to its end, and the
	// search goes on with the next. Without it, the search ends there.
	Failed func(text int, err error)
	// Doubt is told of a text that another encoding fits as well as the one used.
	Doubt func(text int, used, rival *charset.Encoding)
	// Progress is told how many more bytes have been searched.
	Progress func(bytes int64)

	tuning source.Tuning
}

// A Result holds the counts of a search.
type Result struct {
	Questions []int64 // the records that answer each question
	Total     int64   // the records that answer any
	Tally     []int64 // the occurrences of each keyword, if asked for
}

// A Record is a record that answers some question.
type Record struct {
	Text         int // the index of its text
	Offset, Size int64
	// Encoding is UTF-8 in a text that has been plain ASCII so far.
	Encoding  *charset.Encoding
	Shift     charset.Shift // in force where it begins
	Questions []int         // those that it answers, from 0 and in order

	bytes   []byte
	section *io.SectionReader
	located []Occurrence // if the search kept them; they count from the text's start
}

// Bytes returns the record as it stands in its text, or nil if it is too long
// to be held in memory.
func (r *Record) Bytes() []byte { return r.bytes }

// Reader returns a reader of the record's bytes, whatever its length.
func (r *Record) Reader() io.Reader {
	if r.section != nil {
		return io.NewSectionReader(r.section, 0, r.Size)
	}
	return bytes.NewReader(r.bytes)
}

// Run searches the texts, each in one pass.
func (q *Query) Run(ctx context.Context, texts []Text, opt Options) (Result, error) {
	m := &merger{worker: q.newWorker(&opt), opt: &opt, texts: texts}
	defer m.open.Close()
	var workers []*worker
	job := source.Job[part]{
		Ahead:  q.keywordReach + 2*q.delimiterReach,
		Merge:  m.merge,
		Tuning: opt.tuning,
		NewWorker: func() func(*source.Chunk, *part) error {
			workers = append(workers, q.newWorker(&opt))
			return workers[len(workers)-1].search
		},
	}
	if opt.Failed != nil {
		job.Failed = m.failed
	}
	if err := source.Run(ctx, texts, job); err != nil {
		return Result{}, err
	}
	for _, w := range workers {
		m.result.add(&w.result)
	}
	return m.result, nil
}

func (r *Result) add(other *Result) {
	r.Total += other.Total
	for i, n := range other.Questions {
		r.Questions[i] += n
	}
	for i, n := range other.Tally {
		r.Tally[i] += n
	}
}
