package sorter

import "math"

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
