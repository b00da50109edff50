package pmm

import (
	"iter"
	"sync/atomic"

	"sigma/charset"
)

// A Match is an occurrence of a pattern: the bytes from Start up to End.
type Match struct {
	Start, End int
	Pattern    int
}

// A Window is a stretch of text with its surroundings.
type Window struct {
	// Text must begin on a character boundary, in the given Shift. Unless it
	// is all there is, it should hold 28 bytes before From and
	// [Machine.Reach] bytes after To. It must be shorter than 2 GB.
	Text  []byte
	Shift charset.Shift
	// The matches that begin in Text[From:To] are wanted.
	From, To int
}

// A Scanner runs a machine. Each goroutine needs its own.
type Scanner struct {
	// Skip, if set, is given the end of a match and returns an offset before
	// which no further match is needed. Some may be reported all the same.
	Skip func(end int) int

	m     *Machine
	table *table
	words []uint32 // the table's, as they were at the last look

	w       Window
	synced  int // a character boundary, not after the place being scanned
	shift   charset.Shift
	skipTo  int
	matches []Match

	block      int // bytes scanned at a time
	rest       int // blocks for which the prefilter stays off
	backoff    int // the same, after it next fails
	candidates []int32
	lanes      [laneCount]lane
}

const (
	blockSize = 32 << 10
	// maxBatch is the number of matches at which a block is given up for a
	// smaller one, so that memory does not depend on how densely they lie.
	maxBatch = 1 << 17
)

// NewScanner returns a scanner for the machine.
func (m *Machine) NewScanner() *Scanner {
	return &Scanner{m: m, block: m.largestBlock()}
}

// largestBlock keeps the overrun at the end of a block small beside the block.
func (m *Machine) largestBlock() int { return max(blockSize, 4*m.reach) }

// Scan yields every match that begins in the window, overlapping or not, in
// order of Start, then End, then Pattern. They come in batches, each valid
// until the next.
func (s *Scanner) Scan(w Window) iter.Seq[[]Match] {
	return func(yield func([]Match) bool) {
		s.w, s.synced, s.shift, s.skipTo = w, 0, w.Shift, 0
		for from := w.From; from < w.To && len(s.m.order) > 0; {
			from = max(s.scanBlock(from), s.skipTo)
			if len(s.matches) > 0 && !yield(s.matches) {
				return
			}
		}
	}
}

// An outcome tells how a try at a block ended.
type outcome uint8

const (
	finished  outcome = iota
	tooCostly         // anchored walks took too many steps
	tooLarge          // too many matches, or too many new states
)

// scanBlock finds the matches of one block, and returns where it ends.
func (s *Scanner) scanBlock(from int) int {
	synced, shift := s.synced, s.shift
	for {
		s.matches, s.synced, s.shift, s.skipTo = s.matches[:0], synced, shift, 0
		if s.table == nil {
			s.takeTable()
		}
		to := min(from+s.block, s.w.To)
		var result outcome
		if s.m.explodes.Load() || s.m.filter != nil && s.rest == 0 {
			result = s.scanAnchored(from, to)
		} else if result = s.scanAll(from, to); result == finished {
			s.rest = max(s.rest-1, 0)
		}
		switch result {
		case finished:
			if len(s.matches) < maxBatch/4 {
				s.block = min(s.block+s.block/8+1, s.m.largestBlock())
			}
			return to
		case tooCostly:
			s.giveUpFilter()
		case tooLarge:
			s.block = max((to-from)/2, 1)
		}
	}
}

// giveUpFilter turns the prefilter off, for longer each time in a row.
func (s *Scanner) giveUpFilter() {
	s.backoff = min(2*s.backoff+1, 256)
	s.rest = s.backoff
}

// takeTable turns to the machine's current table, or a new one if that is full.
func (s *Scanner) takeTable() {
	s.m.mu.Lock()
	defer s.m.mu.Unlock()
	if s.m.current.full() {
		s.m.current = newTable(s.m)
	}
	s.table, s.words = s.m.current, s.m.current.words
}

// learn works out a transition that is not in s.words. It returns unknown if
// the table is full and the block must be scanned again with another.
func (s *Scanner) learn(state uint32, b byte) uint32 {
	s.m.mu.Lock()
	defer s.m.mu.Unlock()
	t := s.table
	if t.full() && s.block < 64 {
		// So short a text has filled it that a new table would fare no better.
		s.m.maxWords = min(2*s.m.maxWords, largestTable)
	}
	if t.full() && s.block > 1 {
		if t.threads[state/rowSize].fail != dead {
			s.m.explodes.Store(true)
		}
		s.table = nil
		return unknown
	}
	row := t.fill(state, uint32(b>>4))
	s.words = t.words
	return t.words[row+uint32(b&15)]
}

// next returns the state after a plain state on one byte.
func next(words []uint32, state uint32, b byte) uint32 {
	return words[atomic.LoadUint32(&words[state-plain+uint32(b>>4)])+uint32(b&15)]
}

// sync moves s.synced to the last character boundary that is not after at.
func (s *Scanner) sync(at int) {
	n, shift := s.m.enc.Sync(s.w.Text[s.synced:], s.shift, at-s.synced)
	s.synced, s.shift = s.synced+n, shift
}

// report appends the matches that end in an accepting state at end and belong
// to a lane. An anchored walk has none; its matches begin at start.
func (s *Scanner) report(dst []Match, state uint32, start, end int, l *lane) []Match {
	g := &s.m.guards
	parted := g.marks && s.partsMark(end)
	for at := state&rowMask - rowSize; at != 0; {
		out := s.words[at : at+outNext+1]
		at = out[outNext]
		if l != nil {
			if start = end - int(out[outLength]); s.m.inCharacters {
				start = s.stepBack(l, int(out[outLength]))
			}
			// Only a run of idle shift codes can make a match longer than the reach.
			if start < l.from || start >= l.to || end-start > s.m.reach {
				continue
			}
		}
		for _, p := range s.m.order[out[outFirst]:][:out[outCount]] {
			if g.of[p] == 0 && !parted || s.allowed(p, start, end, parted) {
				dst = append(dst, Match{start, end, int(s.m.owners[p])})
			}
		}
	}
	return dst
}
