package layout

import (
	"context"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/records"
	"sigma/internal/source"
	"sigma/pmm"
)

// A Job is what to do with the records of a layout. R holds the result of a
// batch; values of it are used again, so a worker begins by emptying its own.
type Job[R any] struct {
	Layout *Layout
	// Literals, if there are any, promise that a sound record is of no interest
	// unless pmm, with Options.Loose, finds one of them in $0 or in a field.
	// Such records may be withheld. Those handed over need not hold a literal.
	Literals []pattern.Pattern
	Fold     pattern.Fold // under which the literals are found

	// NewWorker is called at least once for each goroutine, one call at a time.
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

// A share is a batch, and what a worker made of it.
type share[R any] struct {
	batch  Batch
	buffer []byte // holds the batch's bytes, if they were put together
	result R
}

// Run does a job on every record of the texts, on all cores. It ends at the
// first error, at a record too long to hold, or when ctx is done.
func Run[R any](ctx context.Context, texts []source.Text, job Job[R]) error {
	if job.Merge == nil {
		job.Merge = func(*Batch, *R) error { return nil }
	}
	literals := &records.Machines{Patterns: job.Literals, Options: pmm.Options{Fold: job.Fold, Loose: true}}
	if job.Layout.OwnsDelimiters() {
		return runRelayed(ctx, texts, job, literals)
	}
	return records.Run(ctx, texts, records.Job[share[R]]{
		Delimiters: job.Layout.delimiters,
		NewWorker: func() func(*records.Batch, *share[R]) error {
			work, sieve := job.NewWorker(), sieve{literals: literals}
			return func(found *records.Batch, s *share[R]) error {
				b := &s.batch
				b.reset()
				b.Text, b.Encoding, b.Bytes, b.Offset = found.Text, found.Encoding, found.Bytes, found.Offset
				// Filled in place: building each on the stack first takes twice as long.
				b.Records = append(b.Records, make([]Record, len(found.Records))...)
				for i := range found.Records {
					r, span := &b.Records[i], &found.Records[i]
					r.Start, r.End, r.Shift = span.Start, span.End, span.Shift
				}
				if err := sieve.sift(b); err != nil {
					return err
				}
				return work(b, &s.result)
			}
		},
		Merge:  func(_ *records.Batch, s *share[R]) error { return job.Merge(&s.batch, &s.result) },
		Failed: job.Failed, Doubt: job.Doubt, Progress: job.Progress, Tuning: job.Tuning,
	})
}
