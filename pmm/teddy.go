package pmm

import (
	"bytes"
	"math"
	"slices"
)

const (
	bucketCount = 8
	maxProbes   = 4
	stride      = 64 // places that a vector routine tests at a time
)

// A teddy tests a few bytes of each window against eight shapes at once, by
// looking up each half of a byte in a table of sixteen bucket sets. A place
// passes if some bucket is in all the sets found. The method is that of the
// Teddy matcher, with the offsets chosen by rarity.
//
// With one shape, each probe spends its buckets on testing the bytes of its
// offset exactly, and a place passes if no probe comes out empty.
type teddy struct {
	tables  [maxProbes]struct{ low, high [16]byte }
	offsets [maxProbes]int64
	bytes   [maxProbes]byte // what to compare, if literal
	probes  int
	single  bool // there is one shape
	literal bool // and each probe allows one byte only
	vectors bool
	buckets [maxProbes][256]byte // the tables multiplied out, for plain Go
}

// newTeddy returns the cheapest filter for up to eight shapes, given the cost of
// each place that passes, and the share of places that are expected to.
func newTeddy(shapes []shape, freq *frequencies, costPerPass float64) (*teddy, float64) {
	const costPerProbe = 0.1
	t := &teddy{single: len(shapes) == 1, literal: len(shapes) == 1}
	var rates [bucketCount][windowSize]float64
	var passing [bucketCount]float64
	for b := range shapes {
		passing[b] = 1
		for i, set := range &shapes[b] {
			if !t.single {
				set = set.product()
			}
			rates[b][i] = freq.of(&set)
		}
	}
	rate := math.Inf(1)
	for t.probes < maxProbes {
		best, bestRate := 0, math.Inf(1)
		for i := range windowSize {
			r := 0.0
			for b := range shapes {
				r += passing[b] * rates[b][i]
			}
			if r < bestRate {
				best, bestRate = i, r
			}
		}
		// The guesses are rough and bytes are not independent, so another
		// probe is taken well before it seems to pay.
		if t.probes >= 2 && (rate-bestRate)*costPerPass*4 < costPerProbe {
			break
		}
		for b := range shapes {
			passing[b], rates[b][best] = passing[b]*rates[b][best], 1
		}
		t.addProbe(shapes, best)
		rate = bestRate
	}
	return t, rate
}

func (t *teddy) addProbe(shapes []shape, offset int) {
	k := t.probes
	t.probes++
	t.offsets[k] = int64(offset)
	table := &t.tables[k]
	var rows []uint16 // with one shape, high halves with equal low ones share a bucket
	for bucket := range shapes {
		for high, lows := range shapes[bucket][offset] {
			if lows == 0 {
				continue
			}
			if t.single {
				if !slices.Contains(rows, lows) {
					rows = append(rows, lows)
				}
				bucket = slices.Index(rows, lows) % bucketCount
			}
			table.high[high] |= 1 << bucket
			for low := range table.low {
				table.low[low] |= byte(lows>>low&1) << bucket
			}
		}
	}
	var only bool
	t.bytes[k], only = shapes[0][offset].only()
	t.literal = t.literal && only
	for b := range 256 {
		if t.buckets[k][b] = table.low[b&15] & table.high[b>>4]; t.single {
			t.buckets[k][b] = min(t.buckets[k][b], 1)
		}
	}
	// Routines that always make more probes repeat the last.
	for i := k + 1; i < maxProbes; i++ {
		t.offsets[i], t.bytes[i], t.buckets[i] = t.offsets[k], t.bytes[k], t.buckets[k]
	}
}

// find writes the places from from up to to that pass, and returns how many.
// A whole window must fit in text at each.
func (t *teddy) find(places []int32, text []byte, from, to int) int {
	n := 0
	if whole := (to - from) &^ (stride - 1); t.vectors && whole > 0 {
		n = t.findVectors(places, text, from, from+whole)
		from += whole
	}
	return n + t.findPlain(places[n:], text, from, to)
}

// findPlain is the twin of findVectors in plain Go.
func (t *teddy) findPlain(places []int32, text []byte, from, to int) int {
	if from >= to {
		return 0
	}
	at := func(k int) []byte { return text[from+int(t.offsets[k]):][:to-from] }
	b0, b1, b2, b3 := at(0), at(1), at(2), at(3)
	n := 0
	for i := 0; i < len(b0); i++ {
		if t.literal {
			// The standard library has vector code for this on every processor.
			skip := bytes.IndexByte(b0[i:], t.bytes[0])
			if skip < 0 {
				break
			}
			i += skip
		}
		found := t.buckets[0][b0[i]] & t.buckets[1][b1[i]] & t.buckets[2][b2[i]] & t.buckets[3][b3[i]]
		places[n] = int32(from + i)
		n += int(uint(found)+255) >> 8
	}
	return n
}
