package pmm

import (
	"math/bits"
	"slices"

	"sigma/charset"
)

// halves is a set of bytes, as the vector routines can test it: all those
// whose high half is in one set and whose low half is in another.
type halves struct{ high, low uint16 }

var anyByte = halves{0xFFFF, 0xFFFF}

func (h *halves) add(b byte) { h.high, h.low = h.high|1<<(b>>4), h.low|1<<(b&15) }

func (h halves) single() bool { return bits.OnesCount16(h.high) == 1 && bits.OnesCount16(h.low) == 1 }

// A shape says which bytes can stand at each offset of a window.
type shape [windowSize]halves

func (s *shape) add(other *shape) {
	for i, h := range other {
		s[i].high, s[i].low = s[i].high|h.high, s[i].low|h.low
	}
}

// compareShapes puts like shapes side by side, to share a bucket.
func compareShapes(a, b shape) int {
	return slices.CompareFunc(a[:], b[:], func(x, y halves) int {
		return int(x.high)<<16 + int(x.low) - int(y.high)<<16 - int(y.low)
	})
}

// rate estimates the share of places that pass a test of the three rarest offsets.
func (s *shape) rate(freq *frequencies) float64 {
	var rates [windowSize]float64
	for i, h := range s {
		rates[i] = freq.of(h)
	}
	slices.Sort(rates[:])
	return rates[0] * rates[1] * rates[2]
}

// trace returns the shape of the matches of cells, by following all their
// spellings side by side.
func (p *planner) trace(cells []int32) shape {
	type place struct {
		cell int
		node codeNode
	}
	var s shape
	now := []place{{-1, cellDone}}
	for i := range s {
		var after []place
		step := func(cell int, node codeNode) {
			for _, e := range p.m.codes.nodes[node] {
				for b := e.lo; b <= e.hi; b++ {
					s[i].add(byte(b))
				}
				if to := (place{cell, e.to}); !slices.Contains(after, to) {
					after = append(after, to)
				}
			}
		}
		for _, at := range now {
			shifting := p.m.enc == charset.ISO2022JP && i > 0
			switch {
			case at.node >= 0:
				step(at.cell, at.node)
			case at.cell+1 == len(cells) || len(now) > 200:
				return s.openFrom(i)
			default:
				for _, start := range p.m.codes.starts(cells[at.cell+1], at.node) {
					step(at.cell+1, start)
				}
				if shifting {
					s.addShiftCode(i)
				}
			}
		}
		if now = after; s[i] == anyByte {
			return s.openFrom(i)
		}
	}
	return s
}

// addShiftCode allows a shift code to begin at offset i, and anything after it.
func (s *shape) addShiftCode(i int) {
	for k, bytes := range []string{"\x1B", "$(", "@BJI("} {
		for _, b := range []byte(bytes) {
			if i+k < windowSize {
				s[i+k].add(b)
			}
		}
	}
	s.openFrom(i + 3)
}

// openFrom allows any byte from offset i on.
func (s *shape) openFrom(i int) shape {
	for ; i < windowSize; i++ {
		s[i] = anyByte
	}
	return *s
}

// spreadKeys adds the keys to the buckets. Keys of one length go together, so
// that a short one does not open the later offsets for all.
func spreadKeys(buckets *[bucketCount]shape, keys []key) {
	shortest := uint8(windowSize)
	for i := range keys {
		shortest = min(shortest, keys[i].size)
	}
	for i := range keys {
		k := &keys[i]
		n := int(k.bytes[min(1, shortest-1)] & 3)
		if k.size > shortest {
			n += bucketCount / 2
		}
		for at, b := range k.bytes[:k.size] {
			buckets[n][at].add(b)
		}
		buckets[n].openFrom(int(k.size))
	}
}
