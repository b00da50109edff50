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

// cachedCells is the length of patterns whose table stays in a core's cache.
const cachedCells = 3000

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
	if len(s.m.spelled) > cachedCells {
		budget *= 4 // the interleaved walk would miss the cache too
	}
	start := from
	utf8, byKeys := s.m.enc == charset.UTF8, f.hash != nil && f.farthest == 0
	for _, c := range candidates {
		if int(c) < start {
			continue
		}
		start = max(start, f.earliest(text, int(c), utf8))
		for last := min(int(c)-f.nearest, to-1); start <= last; start++ {
			if utf8 && text[start]&0xC0 == 0x80 {
				continue
			}
			found := len(s.matches)
			steps := 0
			if !byKeys || !s.lookUp(start) {
				steps = s.walkFrom(start)
			}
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

// lookUp appends the matches that begin at start, if the keys can tell them.
func (s *Scanner) lookUp(start int) bool {
	n := len(s.matches)
	found, ok := s.m.filter.hash.lookUp(s.matches, s.w.Text, start)
	if len(found) > n && s.m.enc != charset.UTF8 {
		if s.sync(start); s.synced != start {
			return true
		}
	}
	g := &s.m.guards
	s.matches = found[:n]
	for _, m := range found[n:] {
		if parted := g.marks && s.partsMark(m.End); g.of[m.Pattern] == 0 && !parted || s.allowed(int32(m.Pattern), start, m.End, parted) {
			s.matches = append(s.matches, Match{start, m.End, int(s.m.owners[m.Pattern])})
		}
	}
	return ok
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
		if s.matches = s.report(s.matches, state, start, start+i+1, nil); len(s.matches) > found+1 {
			sortMatches(s.matches[found:])
		}
		if state&acceptsEnd != 0 {
			return i + 1
		}
		state, found = state+plain, len(s.matches)
	}
	return len(text)
}
