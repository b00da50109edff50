// Package sorter sorts and counts byte strings within a memory budget.
//
// Entries lie in an arena, and a parallel radix sort orders small items that
// cache a few bytes of each key. What exceeds the budget goes to a temporary
// file as sorted runs, which are merged at the end.
//
// Long common prefixes are skipped, or left to a merge that remembers their
// lengths. Rank doubling has to read and rank every byte, and is no faster even
// there: see BenchmarkLongKeys.
package sorter

import (
	"context"
	"runtime"

	"sigma/internal/ahead"
)

// Options are the limits of a Sorter or a Counter.
type Options struct {
	// Memory is roughly the most resident memory that the whole process should
	// use, in bytes. Zero means DefaultMemory.
	Memory int64
}

// DefaultMemory is the budget where none is given.
const DefaultMemory = 1 << 30

// budget leaves a share to the runtime and to the caller's buffers.
func (o Options) budget() int64 {
	memory := o.Memory
	if memory <= 0 {
		memory = DefaultMemory
	}
	return memory - min(memory/3, 96<<20)
}

// A Batch collects the entries of one chunk. The zero value is ready.
type Batch struct {
	entries []byte
	err     error
}

// Add copies an entry into the batch. The value may be empty.
func (b *Batch) Add(key, value []byte) {
	if tooLong(key, value) {
		b.err = errTooLong
		return
	}
	b.entries = append(append(appendHeader(b.entries, len(key), len(value)), key...), value...)
}

// Reset empties the batch.
func (b *Batch) Reset() {
	b.entries, b.err = b.entries[:0], nil
	if cap(b.entries) > 8<<20 {
		b.entries = nil // one giant record should not be paid for to the end
	}
}

// A Sorter orders entries by the bytes of their keys, stably. Its methods must
// be called one at a time, and after an error of its own it only repeats that.
type Sorter struct {
	ctx    context.Context
	budget int64
	arena  arena
	items  []item
	sorted bool
	spill  *runFile
	err    error
}

// New returns an empty Sorter, which must be closed.
func New(ctx context.Context, o Options) *Sorter { return newSorter(ctx, o.budget()) }

func newSorter(ctx context.Context, budget int64) *Sorter {
	return &Sorter{ctx: ctx, budget: budget, arena: newArena(budget)}
}

// Add takes the entries of b, which follow all earlier ones, and empties it.
func (s *Sorter) Add(b *Batch) error {
	defer b.Reset()
	if s.err == nil {
		s.err = b.err
	}
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.sorted { // which has changed the words
		for i, it := range s.items {
			s.items[i].word = wordOf(s.arena.key(it.at))
		}
	}
	for rest := b.entries; len(rest) > 0 && s.err == nil; {
		size := entrySize(rest)
		s.err = s.add(rest[:size])
		rest = rest[size:]
	}
	return s.err
}

func (s *Sorter) add(entry []byte) error {
	// Sorting needs a second array of items.
	need := s.arena.size + int64(len(entry)) + 2*itemSize*int64(len(s.items))
	if need > s.budget && len(s.items) > 0 {
		if err := s.writeRun(); err != nil {
			return err
		}
	}
	if len(s.items) == cap(s.items) {
		grown := append(allocate[item](max(4*len(s.items), 256))[:0], s.items...)
		release(s.items)
		s.items = grown
	}
	at, room := s.arena.reserve(len(entry))
	copy(room, entry)
	key, _ := split(entry)
	s.items, s.sorted = append(s.items, item{wordOf(key), at}), false
	return nil
}

// writeRun moves what is in memory to the temporary file.
func (s *Sorter) writeRun() (err error) {
	if s.spill == nil {
		if s.spill, err = newRunFile(s.budget); err != nil {
			return err
		}
	}
	if err := s.eachInMemory(s.spill.write); err != nil {
		return err
	}
	s.freeMemory()
	return s.spill.endRun()
}

// Each calls f for the entries in order, until it fails. The slices are valid
// only during the call.
func (s *Sorter) Each(f func(key, value []byte) error) error {
	if s.err == nil && s.spill != nil && len(s.items) > 0 {
		s.err = s.writeRun()
	}
	for s.err == nil && s.spill != nil && fanIn(s.spill.runs, s.budget) < len(s.spill.runs) {
		s.err = s.mergePass()
	}
	if s.err != nil {
		return s.err
	}
	visit := func(entry []byte) error { return f(split(entry)) }
	if s.spill == nil {
		return s.eachInMemory(visit)
	}
	return merge(s.ctx, s.spill, s.spill.runs, visit)
}

// EachAhead is Each for small entries. Fetching them misses the cache as often
// as not, so another core does that while f works.
func (s *Sorter) EachAhead(f func(key, value []byte) error) error {
	return ahead.Batches(func(send func([]byte) error) error {
		var b Batch
		err := s.Each(func(key, value []byte) error {
			if b.Add(key, value); len(b.entries) < batchSize {
				return nil
			}
			full := b.entries
			b.entries = make([]byte, 0, batchSize+batchSize/8)
			return send(full)
		})
		if err != nil {
			return err
		}
		return send(b.entries)
	}, func(entries []byte) error {
		for len(entries) > 0 {
			size := entrySize(entries)
			if err := f(split(entries[:size])); err != nil {
				return err
			}
			entries = entries[size:]
		}
		return nil
	})
}

func (s *Sorter) eachInMemory(f func(entry []byte) error) error {
	if !s.sorted {
		sortItems(s.ctx, &s.arena, s.items)
	}
	if err := s.ctx.Err(); err != nil {
		return err
	}
	s.sorted = true
	var entries [32][]byte
	var touched byte
	for rest := s.items; len(rest) > 0; {
		group := rest[:min(len(rest), len(entries))]
		rest = rest[len(group):]
		// These loads do not depend on each other, so their cache misses overlap.
		for i, it := range group {
			entry := s.arena.from(it.at)
			entries[i] = entry[:entrySize(entry)]
		}
		for _, entry := range entries[:len(group)] {
			for i := min(len(entry)-1, 512); i > 0; i -= 64 {
				touched += entry[i]
			}
		}
		for _, entry := range entries[:len(group)] {
			if err := s.ctx.Err(); err != nil {
				return err
			}
			if err := f(entry); err != nil {
				return err
			}
		}
	}
	runtime.KeepAlive(touched)
	return nil
}

func (s *Sorter) freeMemory() {
	s.arena.free()
	release(s.items)
	s.items = nil
}

// Close gives back the memory and the temporary file.
func (s *Sorter) Close() {
	s.freeMemory()
	if s.spill != nil {
		s.spill.close()
		s.spill = nil
	}
}
