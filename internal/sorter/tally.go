package sorter

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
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
	queueSize  = 64
	shortMax   = 15
	longKey    = 0xff << 56
)

// An addition is a call of Add, with the key as a slot holds it.
type addition struct {
	low, high uint64
	order, n  int64
}

// A Tally is one goroutine's part of a Counter.
type Tally struct {
	slots   []slot // at most half full
	latest  int64  // no stored order is greater
	salt    [2]uint64
	seed    maphash.Seed
	used    int
	queued  int
	queue   [queueSize]addition // of short keys without values
	homes   [queueSize]int
	arena   arena
	counter *Counter
	_       [64]byte // keeps two tallies off one cache line
}

func (t *Tally) home(low, high uint64) int {
	a, b := bits.Mul64(low^t.salt[0], high^t.salt[1])
	return int((a ^ b) * 0x9e3779b97f4a7c15 >> 32)
}

// Add adds n to the count of key, and keeps the value that came with the least
// order. It is fastest with empty values and orders that never decrease. It
// may read spare capacity of key, which no other goroutine should be writing.
func (t *Tally) Add(key, value []byte, order int64, n int64) error {
	size := uint(len(key))
	if size > shortMax {
		return t.add(addition{maphash.Bytes(t.seed, key), longKey, order, n}, key, value)
	}
	// Masking a wide load avoids branching on the length, which is unpredictable.
	var padded [16]byte
	wide := &padded
	if cap(key) >= len(padded) {
		wide = (*[16]byte)(key[:16])
	} else {
		copy(padded[:], key)
	}
	low := binary.LittleEndian.Uint64(wide[:]) & keyMasks[size][0]
	high := binary.LittleEndian.Uint64(wide[8:])&keyMasks[size][1] | uint64(size+1)<<56
	if len(value) > 0 {
		if err := t.flush(); err != nil {
			return err
		}
		return t.add(addition{low, high, order, n}, key, value)
	}
	home := t.home(low, high)
	prefetch(&t.slots[home&(len(t.slots)-1)])
	t.queue[t.queued], t.homes[t.queued] = addition{low, high, order, n}, home
	if t.queued++; t.queued < len(t.queue) {
		return nil
	}
	return t.flush()
}

// flush does the queued additions. Their slots have reached the cache by now;
// waiting for each would take most of the time.
func (t *Tally) flush() error {
	queue, slots := t.queue[:t.queued], t.slots
	t.queued = 0
	// Nearly all find their key at home. The rest wait, as they may move the table.
	rest, latest := queue[:0], t.latest
	for i, a := range queue {
		if s := &slots[t.homes[i]&(len(slots)-1)]; s.low == a.low && s.high == a.high && a.order >= latest {
			s.count += a.n
		} else {
			rest = append(rest, a)
		}
	}
	for _, a := range rest {
		var key [16]byte
		binary.LittleEndian.PutUint64(key[:], a.low)
		binary.LittleEndian.PutUint64(key[8:], a.high)
		if err := t.add(a, key[:a.high>>56-1], nil); err != nil {
			return err
		}
	}
	return nil
}

func (t *Tally) add(a addition, key, value []byte) error {
	for i := t.home(a.low, a.high); ; i++ {
		s := &t.slots[i&(len(t.slots)-1)]
		if s.low == a.low && s.high == a.high && (a.high != longKey || bytes.Equal(key, t.arena.key(s.at))) {
			s.count += a.n
			if a.order >= t.latest {
				return nil
			}
			if _, stored := split(t.arena.from(s.at)); a.order >= orderOf(stored) {
				return nil
			}
			return t.store(s, key, value, a.order)
		}
		if s.high == 0 {
			*s = slot{low: a.low, high: a.high, count: a.n}
			t.used++
			return t.store(s, key, value, a.order)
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
