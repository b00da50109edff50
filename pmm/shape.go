package pmm

import (
	"math/bits"
	"slices"

	"sigma/charset"
)

// A byteSet holds, for each high half of a byte, a bit for each low half.
type byteSet [16]uint16

func (s *byteSet) add(b byte) { s[b>>4] |= 1 << (b & 15) }

func (s *byteSet) addAll(other *byteSet) {
	for high, lows := range other {
		s[high] |= lows
	}
}

// product returns every byte whose halves each occur in the set. That is what
// one bucket of a probe can test.
func (s *byteSet) product() (p byteSet) {
	var lows uint16
	for _, l := range s {
		lows |= l
	}
	for high, l := range s {
		if l != 0 {
			p[high] = lows
		}
	}
	return p
}

// only returns the set's byte, if it has just one.
func (s *byteSet) only() (b byte, ok bool) {
	n := 0
	for high, lows := range s {
		if n += bits.OnesCount16(lows); lows != 0 {
			b = byte(high<<4 | bits.TrailingZeros16(lows))
		}
	}
	return b, n == 1
}

// A shape says which bytes can stand at each offset of a window.
type shape [windowSize]byteSet

func (s *shape) add(other *shape) {
	for i := range other {
		s[i].addAll(&other[i])
	}
}

// shapesOfKeys returns a few shapes that all the keys are among. In UTF-8 half of
// a Japanese text begins with E3, so a few keys with kana or 々 are kept from
// opening the probes for all of it.
func shapesOfKeys(keys []key) []shape {
	shapes, shortest := make([]shape, 4), windowSize
	for i := range keys {
		k, group := &keys[i], 0
		if k.bytes[0] == 0xE3 {
			group++
		}
		if k.bytes[3] == 0xE3 {
			group += 2
		}
		shortest = min(shortest, int(k.size))
		for at, b := range k.bytes[:shortest] {
			shapes[group][at].add(b)
		}
	}
	shapes = slices.DeleteFunc(shapes, func(s shape) bool { return s == shape{} })
	for i := range shapes {
		shapes[i].openFrom(shortest)
	}
	return shapes
}

// compareShapes puts like shapes side by side, to share a bucket.
func compareShapes(a, b shape) int {
	return slices.CompareFunc(a[:], b[:], func(x, y byteSet) int { return slices.Compare(x[:], y[:]) })
}

// rate estimates the share of places that pass a test of the three rarest offsets.
func (s *shape) rate(freq *frequencies) float64 {
	var rates [windowSize]float64
	for i := range s {
		rates[i] = freq.of(&s[i])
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
		now = after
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
		for high := range s[i] {
			s[i][high] = 0xFFFF
		}
	}
	return *s
}
