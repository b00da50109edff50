package sorter

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math"
	"math/bits"
)

// A slot holds a short key whole, so counting it touches one cache line. Of a
// longer key it holds a hash.
type slot struct {
	low, high uint64 // the top byte of high is 0 if free, else length+1 or longKey
	count     int64
	at        ref
}

const (
	slotSize   = 32
	firstSlots = 16
	shortMax   = 15
	longKey    = 0xff << 56
)

// A Tally is one goroutine's part of a Counter.
type Tally struct {
	slots   []slot // at most half full
	latest  int64  // no stored order is greater
	salt    [2]uint64
	seed    maphash.Seed
	used    int
	arena   arena
	counter *Counter
	_       [64]byte // keeps two tallies off one cache line
}

func (t *Tally) home(low, high uint64) int {
	a, b := bits.Mul64(low^t.salt[0], high^t.salt[1])
	return int((a ^ b) * 0x9e3779b97f4a7c15 >> 32)
}

// Add adds n to the count of key, and keeps the value that came with the least
// order. It is fastest when orders never decrease.
func (t *Tally) Add(key, value []byte, order int64, n int64) error {
	var low, high uint64
	if size := uint(len(key)); size > shortMax {
		low, high = maphash.Bytes(t.seed, key), longKey
	} else {
		// Masking a wide load avoids branching on the length, which is unpredictable.
		var padded [16]byte
		wide := &padded
		if cap(key) >= len(padded) {
			wide = (*[16]byte)(key[:16])
		} else {
			copy(padded[:], key)
		}
		low = binary.LittleEndian.Uint64(wide[:]) & keyMasks[size][0]
		high = binary.LittleEndian.Uint64(wide[8:])&keyMasks[size][1] | uint64(size+1)<<56
	}
	for i := t.home(low, high); ; i++ {
		s := &t.slots[i&(len(t.slots)-1)]
		if s.low == low && s.high == high && (high != longKey || bytes.Equal(key, t.arena.key(s.at))) {
			s.count += n
			if order >= t.latest {
				return nil
			}
			if _, stored := split(t.arena.from(s.at)); order >= orderOf(stored) {
				return nil
			}
			return t.store(s, key, value, order)
		}
		if s.high == 0 {
			*s = slot{low: low, high: high, count: n}
			t.used++
			return t.store(s, key, value, order)
		}
	}
}

// keyMasks select the first bytes of two words, by their number.
var keyMasks = [shortMax + 1][2]uint64{
	{0, 0}, {1<<8 - 1, 0}, {1<<16 - 1, 0}, {1<<24 - 1, 0},
	{1<<32 - 1, 0}, {1<<40 - 1, 0}, {1<<48 - 1, 0}, {1<<56 - 1, 0},
	{1<<64 - 1, 0}, {1<<64 - 1, 1<<8 - 1}, {1<<64 - 1, 1<<16 - 1}, {1<<64 - 1, 1<<24 - 1},
	{1<<64 - 1, 1<<32 - 1}, {1<<64 - 1, 1<<40 - 1}, {1<<64 - 1, 1<<48 - 1}, {1<<64 - 1, 1<<56 - 1},
}

// store gives a slot its entry, and makes room for the next key.
func (t *Tally) store(s *slot, key, value []byte, order int64) error {
	if tooLong(key, value) {
		key, value = nil, nil
		t.counter.fail(errTooLong)
	}
	at, room := t.arena.reserve(headerSize + len(key) + totalsSize + len(value))
	room = append(appendHeader(room[:0], len(key), totalsSize+len(value)), key...)
	putTotals(room[len(room):cap(room)], order, 0)
	copy(room[len(room)+totalsSize:cap(room)], value)
	s.at, t.latest = at, max(t.latest, order)

	slots, full := int64(len(t.slots)), 2*t.used > len(t.slots)
	if full {
		slots *= 3 // the old table and the new
	}
	if (t.arena.size+slots*slotSize)*t.counter.sharers.Load() > t.counter.budget/2 {
		return t.drain()
	}
	if full {
		t.grow()
	}
	return t.counter.ctx.Err()
}

func (t *Tally) grow() {
	old := t.slots
	t.slots = allocate[slot](2 * len(old))
	mask := len(t.slots) - 1
	for n, s := range old {
		if n%checkEvery == checkEvery-1 && t.counter.ctx.Err() != nil {
			break // nothing will be read any more
		}
		if s.high != 0 {
			i := t.home(s.low, s.high) & mask
			for t.slots[i].high != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = s
		}
	}
	release(old)
}

// drain moves the counts so far to the counter's sorter.
func (t *Tally) drain() error {
	defer t.reset()
	var batch Batch
	for _, s := range t.slots {
		if s.high == 0 {
			continue
		}
		key, stored := split(t.arena.from(s.at))
		putTotals(stored, orderOf(stored), s.count)
		if batch.Add(key, stored); len(batch.entries) >= batchSize {
			if err := t.counter.collect(&batch); err != nil {
				return err
			}
		}
	}
	return t.counter.collect(&batch)
}

func (t *Tally) reset() {
	t.arena.free()
	release(t.slots)
	t.slots, t.used, t.latest = make([]slot, firstSlots), 0, math.MinInt64
}
