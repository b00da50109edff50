package source

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
)

// A Job is what to do with each chunk. R holds a chunk's result; values of it
// are used again, so that their buffers are.
type Job[R any] struct {
	// Ahead is how many bytes after a chunk the work must see.
	Ahead int
	// NewWorker is called once for each goroutine, one call at a time, and
	// returns what that goroutine does with a chunk.
	NewWorker func() func(*Chunk, *R) error
	// Merge is given the chunks in order, one at a time.
	Merge func(*Chunk, *R) error
	// Failed is told, in turn with Merge, of a text that could not be read to
	// its end; the other texts go on. If it is nil, the run ends there.
	Failed func(text int, err error)

	Tuning
}

// Tuning changes how texts are divided, and never a result. Zero is the default.
type Tuning struct {
	Workers   int
	ChunkSize int
}

const (
	// defaultChunk lets a chunk stay in a core's own cache from being read to
	// being scanned.
	defaultChunk = 256 << 10
	// maxWorkers is where memory bandwidth runs out long before cores do.
	maxWorkers = 32
)

// A slot carries a chunk from being handed out to being merged.
type slot[R any] struct {
	chunk   Chunk
	result  R
	owner   *[]*slot[R] // the free list of the worker whose cache holds it
	done    bool
	readErr error
	workErr error
}

type run[R any] struct {
	monitor
	job         *Job[R]
	texts       []Text
	size, ahead int

	next      int   // the text from which chunks are handed out
	file      *file // its state, once it has begun
	index     int64
	streaming bool // a worker is reading a stream, and may never return

	queue   []*slot[R] // handed out and not yet merged, in order
	limit   int
	merging bool
	working int
	idle    sync.Cond // the caller waits here for the workers
}

// Run does a job on the texts. It ends at the first error from a worker or
// from Merge, or when ctx is done. No callback runs after it has returned.
func Run[R any](ctx context.Context, texts []Text, job Job[R]) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	r := &run[R]{job: &job, texts: texts, ahead: job.Ahead + 8}
	r.changed.L, r.idle.L = &r.Mutex, &r.Mutex
	r.size = cmp.Or(job.ChunkSize, max(defaultChunk, 2*job.Ahead))
	workers := cmp.Or(job.Workers, min(runtime.GOMAXPROCS(0), maxWorkers))
	if len(texts) == 1 && 0 <= texts[0].Size && texts[0].Size-texts[0].Start <= int64(r.size) {
		workers = 1
	}
	r.limit, r.working = 2*workers+2, workers
	defer context.AfterFunc(ctx, func() {
		r.Lock()
		defer r.Unlock()
		r.stop(ctx.Err())
		r.idle.Signal()
	})()
	for range workers {
		go r.work()
	}

	r.Lock()
	defer r.Unlock()
	for r.working > 1 || r.working == 1 && !(r.streaming && r.stopped != nil) {
		r.idle.Wait()
	}
	for _, s := range r.queue {
		s.chunk.file.handed = true
		r.release(s)
	}
	if f := r.file; f != nil && !f.handed {
		f.close()
	}
	return r.stopped
}

func (r *run[R]) work() {
	// Made on its own goroutine, a worker's memory lies apart from the others'.
	r.Lock()
	do := r.job.NewWorker()
	r.Unlock()
	debug.SetPanicOnFault(true) // for a mapped file that is cut short
	var free []*slot[R]
	for {
		s := r.take(&free)
		if s == nil {
			break
		}
		c := &s.chunk
		s.workErr = c.guarded(func() error {
			if s.readErr == nil && c.file.stream == nil {
				s.readErr = c.read(r.size, r.ahead)
			}
			if s.readErr == nil {
				s.readErr = c.locate(r.size)
			}
			if s.readErr != nil {
				return nil
			}
			return do(c, &s.result)
		})
		r.finish(s)
	}
	r.Lock()
	defer r.Unlock()
	r.working--
	r.idle.Signal()
}

// guarded turns a panic into an error, which the caller of Run could not do
// for another goroutine.
func (c *Chunk) guarded(f func() error) (err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = fmt.Errorf("%s: %w", c.file.text.Name, ErrShrunk)
		default:
			err = fmt.Errorf("%s: internal error: %v", c.file.text.Name, p)
		}
	}()
	return f()
}

// take hands out the next chunk, or nil if there is none.
func (r *run[R]) take(free *[]*slot[R]) *slot[R] {
	if r.await(func() bool { return len(r.queue) < r.limit && !r.streaming }) != nil {
		return nil
	}
	defer r.Unlock()
	if f := r.file; f != nil && (f.handed || f.brokenAt < r.index) {
		if !f.handed && f.pending == 0 {
			f.close()
		}
		f.handed = true
		r.next, r.file = r.next+1, nil
	}
	if r.next == len(r.texts) {
		return nil
	}
	if r.file == nil {
		r.file, r.index = &file{text: &r.texts[r.next], sync: &r.monitor, brokenAt: math.MaxInt64}, 0
		if r.file.text.Size < 0 {
			r.file.stream = &stream{}
		}
	}
	var s *slot[R]
	if n := len(*free); n > 0 {
		s, *free = (*free)[n-1], (*free)[:n-1]
	} else {
		s = &slot[R]{owner: free}
	}
	f, cut := r.file, r.file.text.Start+r.index*int64(r.size)
	s.chunk = Chunk{Text: r.next, First: r.index == 0, Last: cut+int64(r.size) >= f.text.Size, file: f, index: r.index, cut: cut, buf: s.chunk.buf}
	s.done, s.readErr = false, nil
	r.queue = append(r.queue, s)
	r.index++
	f.pending++
	if f.stream != nil {
		r.streaming = true
		r.Unlock()
		err := s.chunk.readStream(r.size, r.ahead)
		r.Lock()
		r.streaming, s.readErr = false, err
		if r.signal(); r.stopped != nil {
			return nil
		}
	}
	f.handed = s.chunk.Last || s.readErr != nil
	return s
}

// finish marks a chunk as done. Whoever finishes the oldest one merges all
// that are ready, so no goroutine has to be woken for that.
func (r *run[R]) finish(s *slot[R]) {
	r.Lock()
	defer r.Unlock()
	if s.done = true; s.readErr != nil || s.workErr != nil {
		s.chunk.file.brokenAt = min(s.chunk.file.brokenAt, s.chunk.index)
		r.signal()
	}
	if r.merging {
		return
	}
	r.merging = true
	for len(r.queue) > 0 && r.queue[0].done && r.stopped == nil {
		s := r.queue[0]
		r.Unlock()
		err := s.chunk.guarded(func() error { return r.merge(s) })
		r.Lock()
		if err != nil {
			r.stop(err)
		}
		r.queue = r.queue[:copy(r.queue, r.queue[1:])]
		r.release(s)
		*s.owner = append(*s.owner, s)
		r.signal()
	}
	r.merging = false
}

func (r *run[R]) merge(s *slot[R]) error {
	f := s.chunk.file
	switch {
	case f.reported:
		return nil
	case s.readErr != nil && r.job.Failed == nil:
		return fmt.Errorf("%s: %w", f.text.Name, s.readErr)
	case s.readErr == errAbandoned:
		return s.readErr
	case s.readErr != nil:
		f.reported = true
		r.job.Failed(s.chunk.Text, s.readErr)
		return nil
	case s.workErr != nil:
		return s.workErr
	}
	defer f.mapping.forget(s.chunk.Offset)
	return r.job.Merge(&s.chunk, &s.result)
}

func (r *run[R]) release(s *slot[R]) {
	f := s.chunk.file
	// A stream that is still being read is left to its reader.
	if f.pending--; f.pending == 0 && f.handed && !(r.streaming && f == r.file) {
		f.close()
	}
}
