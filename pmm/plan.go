package pmm

import (
	"math"
	"slices"

	"sigma/charset"
	"sigma/internal/pattern"
)

// fewPatterns is the number up to which each pattern's shape is traced whole.
const fewPatterns = 64

// A planner chooses the prefilter for a machine.
type planner struct {
	m     *Machine
	freq  *frequencies
	forms []cellForms // by cell
}

// planFilter returns the prefilter for m, or nil if none is likely to pay.
func planFilter(m *Machine) *filter {
	p := planner{m: m, freq: frequenciesOf(m.enc, mostlyJapanese(m.cells)), forms: make([]cellForms, len(m.cells))}
	f := &filter{nearest: math.MaxInt}
	var keys []key
	var shapes []shape
	hashable := m.opt.off&hashing == 0
	few := len(m.order) <= fewPatterns
	for _, n := range m.order {
		cells := m.cellsOf(n)
		if slices.ContainsFunc(cells, func(c int32) bool { return p.formsOf(c).longest == 0 }) {
			continue // the encoding cannot hold it
		}
		skip, nearest, farthest := p.chooseWindow(cells)
		f.nearest, f.farthest = min(f.nearest, nearest), max(f.farthest, farthest)
		f.letters = max(f.letters, p.letters(cells[:skip]))
		listed := p.formsOf(cells[skip]).listed != nil
		if hashable = hashable && listed; listed {
			keys = p.appendKeys(keys, cells[skip:], n)
		}
		if len(shapes) > 2*fewPatterns {
			return nil // probes for so many would let nearly everything through
		}
		if few || !listed {
			shapes = append(shapes, p.trace(cells[skip:]))
		}
	}
	f.nearest = min(f.nearest, f.farthest)

	if hashable = hashable && len(keys) > 0; !few {
		shapes = append(shapes, shapesOfKeys(keys)...)
	}
	if hashable && !few && p.freq.ofKeys(keys) > 0.04 {
		return nil // the keys are so short that they stand everywhere
	}
	costPerPass := float64(costPerWalk + 2*costPerStep)
	if hashable {
		f.hash = newHasher(keys)
	}
	// Sieving pays only behind probes that let much through.
	if f.sieve = hashable && (len(keys) > bucketCount || !few); f.sieve {
		costPerPass = costPerCandidate
	}
	probes, rate := p.chooseProbes(shapes, few, costPerPass)
	if f.sieve && rate > 0.5 {
		return f
	}
	probes.vectors = hasVectors && m.opt.off&vectors == 0
	f.teddy = probes
	return f
}

// chooseProbes returns the better of two first stages, and the share of places
// that it is expected to pass. Buckets keep a few shapes apart; with many, they
// are better spent on testing each offset's set of bytes exactly.
func (p *planner) chooseProbes(shapes []shape, few bool, costPerPass float64) (*teddy, float64) {
	var all shape
	for i := range shapes {
		all.add(&shapes[i])
	}
	probes, rate := newTeddy([]shape{all}, p.freq, costPerPass)
	if len(shapes) < 2 {
		return probes, rate
	}
	slices.SortFunc(shapes, compareShapes)
	buckets := make([]shape, min(len(shapes), bucketCount))
	for i := range shapes {
		buckets[i*len(buckets)/len(shapes)].add(&shapes[i])
	}
	if bucketed, bucketedRate := newTeddy(buckets, p.freq, costPerPass); bucketedRate < rate || few && len(shapes) <= 2*bucketCount {
		return bucketed, bucketedRate
	}
	return probes, rate
}

// chooseWindow returns how many of a pattern's cells to skip so that the rest
// begins with its rarest bytes, and the least and most bytes that those take.
func (p *planner) chooseWindow(cells []int32) (skip, nearest, farthest int) {
	// Shift codes put no bound on the distance between two characters.
	if p.m.enc == charset.ISO2022JP || !slices.ContainsFunc(cells, func(c int32) bool { return p.m.cells[c].Picture }) {
		return 0, 0, 0
	}
	best, least, most := math.Inf(1), 0, 0
	for i := range min(len(cells), 32) {
		forms := p.formsOf(cells[i])
		if i == 0 || forms.listed != nil {
			s := p.trace(cells[i:])
			// Each byte of doubt about the beginning costs a short walk.
			if cost := s.rate(p.freq) * float64(4+most-least); cost < best/2 {
				best, skip, nearest, farthest = cost, i, least, most
			}
		}
		least, most = least+forms.shortest, most+forms.longest
	}
	return skip, nearest, farthest
}

// letters returns the most characters, marks aside, that cells can stand for.
func (p *planner) letters(cells []int32) (n int) {
	for _, c := range cells {
		most := 0
		if p.m.cells[c].LineEnd {
			most = 2
		}
		for _, spelling := range p.m.cells[c].Spellings {
			letters := 0
			for _, set := range spelling {
				if len(set) != len(pattern.Marks()) || &set[0] != &pattern.Marks()[0] {
					letters++
				}
			}
			most = max(most, letters)
		}
		n += most
	}
	return n
}

// cellForms sums up the byte strings that spell a cell.
type cellForms struct {
	known             bool
	shortest, longest int   // 0 if the encoding has none
	listed            []key // all of them, if they are few
}

// maxKeys bounds the strings listed for a cell, and the keys for a pattern.
const maxKeys = 24

func (p *planner) formsOf(cell int32) *cellForms {
	f := &p.forms[cell]
	if f.known {
		return f
	}
	f.known, f.shortest, f.listed = true, math.MaxInt, []key{}
	spans := map[codeNode][2]int{}
	for _, start := range p.m.codes.starts(cell, cellDone) {
		span := p.span(start, spans)
		f.shortest, f.longest = min(f.shortest, span[0]), max(f.longest, span[1])
		p.list(f, start, key{})
	}
	return f
}

// span returns the least and most bytes from a node to the end of its cell.
func (p *planner) span(node codeNode, known map[codeNode][2]int) [2]int {
	if node < 0 {
		return [2]int{}
	}
	edges := p.m.codes.nodes[node]
	if len(edges) == 1 {
		rest := p.span(edges[0].to, known)
		return [2]int{rest[0] + 1, rest[1] + 1}
	}
	span, ok := known[node]
	if !ok {
		span = [2]int{math.MaxInt, 0}
		for _, e := range edges {
			rest := p.span(e.to, known)
			span = [2]int{min(span[0], rest[0]+1), max(span[1], rest[1]+1)}
		}
		known[node] = span
	}
	return span
}

// list adds the strings from a node on to f.listed, or drops the list when
// they become too many.
func (p *planner) list(f *cellForms, node codeNode, prefix key) {
	if node < 0 || prefix.size == windowSize {
		if len(f.listed) == maxKeys {
			f.listed = nil
		} else if f.listed != nil && !slices.Contains(f.listed, prefix) {
			f.listed = append(f.listed, prefix)
		}
		return
	}
	for _, e := range p.m.codes.nodes[node] {
		for s := e.lo; s <= e.hi && f.listed != nil; s++ {
			p.list(f, e.to, prefix.plus([]byte{byte(s)}))
		}
	}
}

// appendKeys appends strings such that every match of cells begins with one.
// They are the rest of the given pattern from its window on.
func (p *planner) appendKeys(keys []key, cells []int32, pattern int32) []key {
	first, spelled := len(keys), 1
	keys = append(keys, p.formsOf(cells[0]).listed...)
	for i, cell := range cells[1:] {
		more := p.formsOf(cell).listed
		if p.m.enc == charset.ISO2022JP {
			if i > 0 || more == nil {
				break
			}
			more = append(slices.Clip(more), key{}.plus([]byte{escape}))
		}
		n := len(keys) - first
		// A key of one letter would weaken the prefix hash for all, so the second
		// letter is always taken.
		if more == nil || i > 0 && n*len(more) > maxKeys || keys[first].size == windowSize {
			break
		}
		for k := first; k < first+n; k++ {
			prefix := keys[k]
			keys[k] = prefix.plus(more[0].bytes[:more[0].size])
			for _, other := range more[1:] {
				keys = append(keys, prefix.plus(other.bytes[:other.size]))
			}
		}
		spelled++
	}
	// Keys know nothing of shifts, nor that a CRLF is not two line ends.
	if spelled < len(cells) || p.m.enc == charset.ISO2022JP || slices.ContainsFunc(cells, func(c int32) bool { return p.m.cells[c].LineEnd }) {
		return keys
	}
	for k := first; k < len(keys); k++ {
		if keys[k].size < windowSize { // else it may have been cut
			keys[k].whole = pattern + 1
		}
	}
	return keys
}
