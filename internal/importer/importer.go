// Package importer brings files, folders and archives into a stored area.
//
// An import first lists its items and settles their names, so that neither
// depends on timing. The items are then read on all cores, and stored in order.
package importer

import (
	"context"
	"runtime"
	"sync"

	"sigma/areas"
	"sigma/charset"
)

const (
	// A batch is what an interrupted import loses at most.
	batchBytes = 32 << 20
	batchFiles = 4096

	// Reading runs ahead of storing by so many slots of slotBytes.
	slots     = 192
	slotBytes = 128 << 10
)

// Options say how to import. Where Markup, Encoding or Table is left out, a
// file keeps what an earlier import gave it. All the functions must be set, and
// are called from the goroutine of Run.
type Options struct {
	Prefix   Prefix
	Markup   string // "auto", or the name of a kind of markup
	Encoding *charset.Encoding
	Table    *Table

	Warn     func(format string, args ...any)
	Fail     func(error) // for a file that is left out
	Progress func(total int64) (add func(bytes int64))
}

// A Summary counts the files of an import.
type Summary struct {
	Imported          map[Class]int
	Unchanged, Failed int
}

// A Class is an encoding and a markup, by their names.
type Class struct{ Encoding, Markup string }

type job struct {
	Options
	ctx     context.Context
	store   *areas.Store
	items   []*item
	origins map[origin]bool // of items, so that a file named twice comes once
	summary Summary

	batch   *areas.Batch
	pending []Class // of the files in batch
	bytes   int64   // in batch
}

// Run imports what the names mean. Stored files among them are read again from
// their originals. Even after an error, the summary tells what has been stored.
func Run(ctx context.Context, store *areas.Store, names []areas.Name, opts Options) (Summary, error) {
	j := &job{Options: opts, ctx: ctx, store: store, origins: map[origin]bool{}}
	j.summary.Imported = map[Class]int{}
	for _, name := range names {
		j.list(name)
	}
	if err := j.assignNames(); err != nil {
		return j.summary, err
	}
	err := j.storeAll(j.changedItems())
	return j.summary, err
}

func (j *job) fail(err error) {
	if j.ctx.Err() == nil {
		j.summary.Failed++
		j.Fail(err)
	}
}

// storeAll reads the items in parallel and stores them in order.
func (j *job) storeAll(items []*item) error {
	var total int64
	for _, it := range items {
		total += it.size
	}
	advance := j.Progress(total)
	ctx, cancel := context.WithCancel(j.ctx)
	defer cancel()
	taken := make(chan struct{}, slots)
	ordered := make(chan *work, slots)
	go dispatch(ctx, items, taken, ordered)

	j.batch = j.store.NewBatch(j.ctx)
	defer func() { j.batch.Abort() }()
	var err error
	for w := range ordered {
		<-w.done
		if err == nil {
			err = j.add(w)
		}
		if err != nil {
			cancel() // and go on, to release what is under way
		}
		w.release()
		advance(w.size)
		for range w.slots() {
			<-taken
		}
	}
	if err != nil {
		return err
	}
	if err := j.ctx.Err(); err != nil {
		return err
	}
	return j.commit()
}

// dispatch hands the items to workers as slots come free.
func dispatch(ctx context.Context, items []*item, taken chan<- struct{}, ordered chan<- *work) {
	queue := make(chan *work, slots)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for w := range queue {
				w.err = w.read(ctx)
				close(w.done)
			}
		})
	}
	for _, it := range items {
		if ctx.Err() != nil {
			break
		}
		for range it.slots() {
			taken <- struct{}{}
		}
		w := &work{item: it, done: make(chan struct{})}
		queue <- w
		ordered <- w
	}
	close(queue)
	workers.Wait()
	close(ordered)
}

// add puts one file in the batch. An error ends the import.
func (j *job) add(w *work) error {
	switch {
	case j.ctx.Err() != nil:
		return j.ctx.Err()
	case w.err != nil:
		j.fail(withName(w.label, w.err))
		return nil
	case w.unchanged:
		j.summary.Unchanged++
		return nil
	}
	if w.warning != "" {
		j.Warn("%s: %s", w.label, w.warning)
	}
	if err := j.batch.AddImport(w.name, w.result); err != nil {
		return err
	}
	j.pending = append(j.pending, Class{w.result.Encoding.Encoding.Name(), string(w.kind)})
	j.bytes += w.original.size + w.reading.size
	if j.bytes < batchBytes && len(j.pending) < batchFiles {
		return nil
	}
	return j.commit()
}

func (j *job) commit() error {
	if err := j.batch.Commit(); err != nil {
		return err
	}
	for _, class := range j.pending {
		j.summary.Imported[class]++
	}
	j.batch, j.pending, j.bytes = j.store.NewBatch(j.ctx), nil, 0
	return nil
}
