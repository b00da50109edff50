package sorter

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
)

// A counted value is stored after its order and its count.
const totalsSize = 16

// batchSize keeps a batch in a core's own cache.
const batchSize = 64 << 10

func putTotals(stored []byte, order, count int64) {
	binary.LittleEndian.PutUint64(stored, uint64(order))
	binary.LittleEndian.PutUint64(stored[8:], uint64(count))
}

func orderOf(stored []byte) int64 { return int64(binary.LittleEndian.Uint64(stored)) }
func countOf(stored []byte) int64 { return int64(binary.LittleEndian.Uint64(stored[8:])) }

// A Counter adds up equal keys before it sorts them. Half of its budget is for
// the tallies, and later for ranking; half is for sorting their partial counts.
type Counter struct {
	ctx     context.Context
	budget  int64
	sharers atomic.Int64 // len(tallies), to be read without the lock

	mutex   sync.Mutex
	tallies []*Tally
	partial *Sorter
}

// NewCounter returns an empty Counter, which must be closed.
func NewCounter(ctx context.Context, o Options) *Counter {
	return &Counter{ctx: ctx, budget: o.budget(), partial: newSorter(ctx, o.budget()/2)}
}

// NewTally returns a Tally for one goroutine. It may be called from any.
func (c *Counter) NewTally() *Tally {
	t := &Tally{
		counter: c,
		arena:   newArena(c.budget / 32),
		seed:    maphash.MakeSeed(),
		salt:    [2]uint64{rand.Uint64(), rand.Uint64()},
	}
	t.reset()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.tallies = append(c.tallies, t)
	c.sharers.Add(1)
	return t
}

func (c *Counter) collect(b *Batch) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.partial.Add(b)
}

// fail makes Each return err.
func (c *Counter) fail(err error) { _ = c.collect(&Batch{err: err}) }

// Each calls f for each distinct key: in key order, or with byRank the most
// frequent first and ties in key order. The slices are valid only during the
// call. No Tally may be in use meanwhile.
func (c *Counter) Each(byRank bool, f func(key, value []byte, n int64) error) error {
	errs := make([]error, len(c.tallies))
	var draining sync.WaitGroup
	for i, t := range c.tallies {
		draining.Go(func() {
			if errs[i] = t.flush(); errs[i] == nil {
				errs[i] = t.drain()
			}
		})
	}
	if draining.Wait(); cmp.Or(errs...) != nil {
		return cmp.Or(errs...)
	}
	if byRank {
		return c.eachByRank(f)
	}
	return c.eachByKey(f)
}

func (c *Counter) eachByKey(f func(key, value []byte, n int64) error) error {
	var (
		key, value   []byte
		order, count int64
		begun        bool
	)
	err := c.partial.EachAhead(func(next, stored []byte) error {
		same := begun && bytes.Equal(next, key)
		if !same {
			if begun {
				if err := f(key, value, count); err != nil {
					return err
				}
			}
			key, count, begun = append(key[:0], next...), 0, true
		}
		if !same || orderOf(stored) < order {
			order, value = orderOf(stored), append(value[:0], stored[totalsSize:]...)
		}
		count += countOf(stored)
		return nil
	})
	if err != nil || !begun {
		return err
	}
	return f(key, value, count)
}

// eachByRank sorts again by count alone; being stable, that keeps ties in order.
func (c *Counter) eachByRank(f func(key, value []byte, n int64) error) error {
	ranked := newSorter(c.ctx, c.budget/2)
	defer ranked.Close()
	var (
		batch Batch
		rank  [8]byte
		entry []byte
	)
	err := c.eachByKey(func(key, value []byte, n int64) error {
		binary.BigEndian.PutUint64(rank[:], uint64(n)^math.MaxInt64)
		entry = append(append(appendHeader(entry[:0], len(key), len(value)), key...), value...)
		if batch.Add(rank[:], entry); len(batch.entries) < batchSize {
			return nil
		}
		return ranked.Add(&batch)
	})
	if err != nil {
		return err
	}
	if err := ranked.Add(&batch); err != nil {
		return err
	}
	return ranked.Each(func(rank, entry []byte) error {
		key, value := split(entry)
		return f(key, value, int64(binary.BigEndian.Uint64(rank)^math.MaxInt64))
	})
}

// Close gives back the memory and the temporary file. No Tally may be in use.
func (c *Counter) Close() {
	for _, t := range c.tallies {
		t.reset()
	}
	c.partial.Close()
}
