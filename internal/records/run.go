package records

import (
	"cmp"
	"context"
	"fmt"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/source"
)

// MaxSize is the most bytes that Run takes in one record, since it holds each whole.
const MaxSize = 64 << 20

// A Span is the place of one record in a Batch, and the shift at its start.
type Span struct {
	Start, End int
	Shift      charset.Shift
}

// A Batch is some successive records of one text. None is empty.
type Batch struct {
	Text int // the index of the text
	// Encoding is UTF-8 for as long as the text has been plain ASCII.
	Encoding *charset.Encoding
	Bytes    []byte // valid until Merge returns
	Offset   int64  // of Bytes in the text
	Records  []Span
}

// A Job is what to do with whole records. R holds the result of a batch; values
// of it are used again, so a worker begins by emptying the one it is given.
type Job[R any] struct {
	// Delimiters end records. With none, records are lines.
	Delimiters []pattern.Pattern
	// NewWorker is called once for each goroutine, one call at a time, and once
	// more for the records that span chunks.
	NewWorker func() func(*Batch, *R) error
	// Merge is given the batches in order, one at a time. It may be nil.
	Merge func(*Batch, *R) error

	// Failed is told of a text that could not be read to its end, and the others
	// go on. If it is nil, the run ends there.
	Failed func(text int, err error)
	// Doubt, if set, is told of a text that fits a second encoding as well.
	Doubt func(text int, used, rival *charset.Encoding)
	// Progress, if set, is told the size of each chunk that has been read.
	Progress func(bytes int64)

	source.Tuning
}

// Run does a job on every record of the texts, on all cores. It ends at the
// first error, at a record longer than MaxSize, or when ctx is done.
func Run[R any](ctx context.Context, texts []source.Text, job Job[R]) error {
	delimiters := newDelimiters(job.Delimiters)
	j := joiner[R]{job: job, texts: texts, work: job.NewWorker()}
	return source.Run(ctx, texts, source.Job[share[R]]{
		Ahead: 2 * delimiters.reach,
		NewWorker: func() func(*source.Chunk, *share[R]) error {
			s, work := splitter{delimiters: delimiters}, job.NewWorker()
			return func(c *source.Chunk, p *share[R]) error {
				if err := s.split(c, &p.division); err != nil || len(p.inner.Records) == 0 {
					return err
				}
				return work(&p.inner, &p.result)
			}
		},
		Merge:  j.merge,
		Failed: job.Failed,
		Tuning: job.Tuning,
	})
}

// A share is what a worker makes of a chunk.
type share[R any] struct {
	division
	result R
}

// A joiner puts together the records that span chunks, and merges all in order.
type joiner[R any] struct {
	job   Job[R]
	texts []source.Text
	work  func(*Batch, *R) error

	open   Batch
	shift  charset.Shift
	result R
}

func (j *joiner[R]) merge(c *source.Chunk, p *share[R]) error {
	if c.Rival != nil && j.job.Doubt != nil {
		j.job.Doubt(c.Text, c.Encoding, c.Rival)
	}
	if j.job.Progress != nil {
		j.job.Progress(int64(c.To - c.From))
	}
	if c.First {
		j.open.Bytes = j.open.Bytes[:0] // the text before may have failed halfway
	}
	if err := j.extend(c, p.head); err != nil || !p.closes {
		return err
	}
	if err := j.close(c); err != nil {
		return err
	}
	if len(p.inner.Records) > 0 && j.job.Merge != nil {
		if err := j.job.Merge(&p.inner, &p.result); err != nil {
			return err
		}
	}
	return j.extend(c, p.tail)
}

func (j *joiner[R]) extend(c *source.Chunk, more Span) error {
	if more.Start >= more.End {
		return nil
	}
	if len(j.open.Bytes) == 0 {
		j.open.Offset, j.shift = c.Offset+int64(more.Start), more.Shift
	}
	if len(j.open.Bytes)+more.End-more.Start > MaxSize {
		return fmt.Errorf("%s: the record at offset %d is longer than the limit of %d MB; is the delimiter right?",
			cmp.Or(j.texts[c.Text].Name, "input"), j.open.Offset, MaxSize>>20)
	}
	j.open.Bytes = append(j.open.Bytes, c.Bytes[more.Start:more.End]...)
	return nil
}

func (j *joiner[R]) close(c *source.Chunk) (err error) {
	if b := &j.open; HasText(c.Encoding, b.Bytes) {
		b.Text, b.Encoding = c.Text, c.Encoding
		b.Records = append(b.Records[:0], Span{0, len(b.Bytes), j.shift})
		if err = j.work(b, &j.result); err == nil && j.job.Merge != nil {
			err = j.job.Merge(b, &j.result)
		}
	}
	j.open.Bytes = j.open.Bytes[:0]
	return err
}
