package pmm

import "sigma/charset"

// The cost of scanning, in rough processor cycles. They decide when a
// prefilter is no longer worth its while.
const (
	costPerCandidate = 5  // of hashing a place that the first stage let through
	costPerWalk      = 25 // of starting an anchored walk
	costPerStep      = 8  // of one byte of it
	costPerByte      = 3  // of the interleaved walk, which needs no filter
	costPerMatch     = 60 // of a match in the interleaved walk
)

// scanAnchored finds the matches that begin from from up to to, by walking the
// machine only from the places that the prefilter leaves.
func (s *Scanner) scanAnchored(from, to int) outcome {
	f, text := s.m.filter, s.w.Text
	if f == nil {
		f = &filter{}
	}
	candidates, sifted := f.find(&s.candidates, text, from+f.nearest, min(to+f.farthest, len(text)))
	mayGiveUp := !s.m.explodes.Load() && s.m.opt.off&givingUp == 0
	cost, budget := sifted*costPerCandidate, (to-from+256)*costPerByte
	start := from
	utf8, warm := s.m.enc == charset.UTF8, f.farthest == 0 && len(s.words) > cachedWords
	for i, c := range candidates {
		if warm && i%warmGroup == 0 {
			s.warm(candidates[i:min(i+warmGroup, len(candidates))])
		}
		if int(c) > start {
			start = max(start, f.earliest(text, int(c), utf8))
		}
		for last := min(int(c)-f.nearest, to-1); start <= last; start++ {
			if utf8 && text[start]&0xC0 == 0x80 {
				continue
			}
			found := len(s.matches)
			steps := s.walkFrom(start)
			if steps < 0 || len(s.matches) > maxBatch && s.block > 1 {
				return tooLarge
			}
			cost += costPerWalk + steps*costPerStep
			if len(s.matches) > found {
				budget += costPerMatch
				if s.Skip != nil {
					s.skipTo = s.Skip(s.matches[found].End)
					start = max(start, s.skipTo-1)
				}
			}
			if cost > 4*budget && mayGiveUp {
				return tooCostly
			}
		}
	}
	if cost > budget && mayGiveUp {
		s.giveUpFilter()
	} else {
		s.backoff = 0
	}
	return finished
}

const (
	cachedWords = 128 << 10 // the size of a table that stays in a core's cache
	warmGroup   = 16
)

// warm walks a few bytes from several places side by side, only so that the
// rows are in the cache when each is walked in earnest: the processor can wait
// for many misses at once, but a single walk has only one at a time.
func (s *Scanner) warm(places []int32) {
	const depth = 8
	text, words := s.w.Text, s.words
	if int(places[len(places)-1])+depth > len(text) {
		return
	}
	var states [warmGroup]uint32
	for i := range states {
		states[i] = anchorState(s.shift)
	}
	for step := range depth {
		for i, at := range places {
			// The dead state leads to row 0, which leads nowhere else.
			states[i] = next(words, states[i]&rowMask+plain, text[int(at)+step])
		}
	}
}

// walkFrom appends the matches that begin at start. It returns how many bytes
// it read, or -1 if the table is full.
func (s *Scanner) walkFrom(start int) int {
	// Most walks fail, so the boundary is checked last, except where it takes
	// the shift to read the first byte. A UTF-8 code cannot be mistaken.
	checked := s.m.enc == charset.UTF8
	if s.m.enc == charset.ISO2022JP {
		if s.sync(start); s.synced != start {
			return 0
		}
		checked = true
	}
	state, words := anchorState(s.shift), s.words
	text := s.w.Text[start:min(start+s.m.reach, len(s.w.Text))]
	found := len(s.matches)
	for i, b := range text {
		from := state
		if state = next(words, from, b); state&plain != 0 {
			continue
		}
		if state == unknown {
			if state = s.learn(from, b); state == unknown {
				return -1
			}
			if words = s.words; state&plain != 0 {
				continue
			}
		}
		if state == dead {
			return i + 1
		}
		if !checked {
			if s.sync(start); s.synced != start {
				return i + 1
			}
			checked = true
		}
		if s.matches = s.report(s.matches, state, start+i+1, start, start+1); len(s.matches) > found+1 {
			sortMatches(s.matches[found:])
		}
		if state&acceptsEnd != 0 {
			return i + 1
		}
		state, found = state+plain, len(s.matches)
	}
	return len(text)
}
