package layout

import (
	"cmp"
	"context"
	"fmt"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/source"
)

// MaxSize is the most bytes in one record of a CSV text or a Spec.
const MaxSize = 16 << 20

// patientSize is the size from which an open record is tried again only when
// it has grown by half, so that a long one takes linear time.
const patientSize = 1 << 20

// A stream is what one chunk of a text leaves for the next.
type stream struct {
	open   []byte // not yet cut
	offset int64  // of open
	shift  charset.Shift
	retry  int // the size of open that is worth another try
	failed bool

	separator   byte
	settled     bool   // the first line has been seen, which may name the separator
	declaration string // that line, if it does
	header      *Header

	state            *state
	lineStart, ended bool
}

// runRelayed serves the layouts in which a cut depends on all the text before
// it. Chunks take turns to settle their cuts, and are worked on side by side.
func runRelayed[R any](ctx context.Context, texts []source.Text, job Job[R], literals *records.Machines) error {
	streams := make([]stream, len(texts))
	return source.Run(ctx, texts, source.Job[share[R]]{
		NewWorker: func() func(*source.Chunk, *share[R]) error {
			work, sieve := job.NewWorker(), sieve{literals: literals}
			cutter := chunkCutter{layout: job.Layout}
			if job.Layout.program != nil {
				cutter.spec = newSpecCutter(job.Layout)
			}
			return func(c *source.Chunk, s *share[R]) error {
				b := &s.batch
				b.reset()
				if err := cutter.cut(c, &streams[c.Text], b, &s.buffer); err != nil {
					return fmt.Errorf("%s: %w", cmp.Or(texts[c.Text].Name, "input"), err)
				}
				if err := sieve.sift(b); err != nil || !isWanted(c, b) {
					return err
				}
				return work(b, &s.result)
			}
		},
		Merge: func(c *source.Chunk, s *share[R]) (err error) {
			if c.Rival != nil && job.Doubt != nil {
				job.Doubt(c.Text, c.Encoding, c.Rival)
			}
			if job.Progress != nil {
				job.Progress(int64(c.To - c.From))
			}
			if isWanted(c, &s.batch) {
				err = job.Merge(&s.batch, &s.result)
			}
			if cap(s.buffer) > 2*patientSize {
				s.buffer, s.batch = nil, Batch{} // or each share would keep a long record's memory
			}
			return err
		},
		Failed: job.Failed, Tuning: job.Tuning,
	})
}

func isWanted(c *source.Chunk, b *Batch) bool {
	return len(b.Records) > 0 || b.Withheld > 0 || c.Last && b.Header != nil
}

// A chunkCutter turns chunks into batches, for one goroutine.
type chunkCutter struct {
	layout *Layout
	rows   rowCutter
	spec   *specCutter // nil for CSV
}

func (k *chunkCutter) cut(c *source.Chunk, s *stream, b *Batch, buffer *[]byte) (err error) {
	k.rows.guess(c)
	relayErr := c.Relay(func(int) int {
		if !s.failed {
			err = k.step(c, s, b, buffer)
			s.failed = err != nil
		}
		return c.To
	})
	return cmp.Or(relayErr, err)
}

// step cuts what the chunks before left open, together with this one.
func (k *chunkCutter) step(c *source.Chunk, s *stream, b *Batch, buffer *[]byte) error {
	own := c.Bytes[c.From:c.To]
	if c.First {
		s.offset, s.shift, s.separator = c.Offset+int64(c.From), c.FromShift, k.layout.separator
	}
	b.Text, b.Encoding, b.Offset = c.Text, c.Encoding, s.offset
	switch size := len(s.open) + len(own); {
	case size < s.retry && !c.Last:
		s.open = append(s.open, own...)
		return nil
	case len(s.open) == 0:
		b.Bytes = own
	case size > patientSize:
		b.Bytes, s.open = append(s.open, own...), nil
		*buffer = b.Bytes
	default:
		*buffer = append(append((*buffer)[:0], s.open...), own...)
		b.Bytes = *buffer
	}
	var used int
	if k.spec != nil {
		used = k.spec.cut(s, b, c.Last)
	} else {
		used = k.rows.cut(k.layout, s, b, len(b.Bytes)-len(own), c.Last)
	}
	rest := b.Bytes[used:]
	s.offset += int64(used)
	switch {
	case c.Last:
		s.open = nil
	case len(rest) > MaxSize:
		return fmt.Errorf("the record at offset %d is still open after the limit of %d MB; is the layout right?", s.offset, MaxSize>>20)
	case used == 0 && len(rest) > patientSize && len(rest) > len(own):
		s.open, b.Bytes, *buffer = rest, nil, nil
	default:
		s.open = append(s.open[:0], rest...)
	}
	if s.retry = 0; len(rest) > patientSize {
		s.retry = min(len(rest)*3/2, MaxSize+1)
	}
	return nil
}
