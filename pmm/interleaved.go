package pmm

import (
	"cmp"
	"slices"

	"sigma/charset"
)

// A walk waits for two loads at each byte. Walking several stretches in turn
// lets the processor wait for all of them at once.
const laneCount = 4

// A lane is the walk over one stretch of a block.
type lane struct {
	from, to int // it reports the matches that begin here
	at       int
	state    uint32
	matches  []Match

	// For stepBack: where characters begin, up to traced, and the structure there.
	starts []int32
	traced int
	core   charset.State
}

// scanAll finds the matches that begin from from up to to, by walking the
// machine over every byte.
func (s *Scanner) scanAll(from, to int) outcome {
	count := laneCount
	if to-from < 64*laneCount || s.m.opt.off&interleaving != 0 {
		count = 1
	}
	lanes := s.lanes[:count]
	together := to - from
	s.sync(from)
	synced, shift := s.synced, s.shift
	for i := range lanes {
		l := &lanes[i]
		l.from, l.to = from+(to-from)*i/count, from+(to-from)*(i+1)/count
		s.sync(l.from)
		l.at, l.state, l.matches = s.synced, idleState(charset.State(s.shift)), l.matches[:0]
		l.starts, l.traced, l.core = l.starts[:0], l.at, charset.State(s.shift)
		together = min(together, l.to-l.at)
	}
	s.synced, s.shift = synced, shift
	for count == laneCount && together > 0 {
		if together -= s.walkTogether(together); together == 0 {
			break
		}
		for i := range lanes {
			if !s.step(&lanes[i]) {
				return tooLarge
			}
		}
		together--
	}
	for i := range lanes {
		l := &lanes[i]
		// Go past the end for as long as a match may be in progress.
		limit := min(l.to+s.m.reach, len(s.w.Text))
		for l.at < l.to || l.at < limit && l.state >= firstAnchor {
			if !s.step(l) {
				return tooLarge
			}
		}
		sortMatches(l.matches)
		s.matches = append(s.matches, l.matches...)
	}
	return finished
}

// step moves a lane over one byte. It reports false if the block is too large.
func (s *Scanner) step(l *lane) bool {
	b := s.w.Text[l.at]
	l.at++
	state := next(s.words, l.state, b)
	if state == unknown {
		if state = s.learn(l.state, b); state == unknown {
			return false
		}
	}
	if l.state = state; state&plain != 0 {
		return true
	}
	l.state = state&rowMask + plain
	l.matches = s.report(l.matches, state, 0, l.at, l)
	return len(l.matches) <= maxBatch/laneCount || s.block == 1
}

// stepBack returns where the character begins that is so many before a lane's place.
func (s *Scanner) stepBack(l *lane, characters int) int {
	for ; l.traced < l.at; l.traced++ {
		var role charset.Role
		if l.core, role = s.m.enc.Step(l.core, s.w.Text[l.traced]); role == charset.First {
			l.starts = append(l.starts, int32(l.traced))
		}
	}
	return int(l.starts[len(l.starts)-characters])
}

// walkTogether moves all lanes over at most n bytes each, and returns how
// many. It stops before a byte that leads any of them to a state that is not
// plain.
func (s *Scanner) walkTogether(n int) int {
	var texts [laneCount][]byte
	var states [laneCount]uint32
	for i := range s.lanes {
		texts[i], states[i] = s.w.Text[s.lanes[i].at:][:n], s.lanes[i].state
	}
	if s.m.opt.off&vectors == 0 {
		n = walkFour(s.words, &texts, &states)
	} else {
		n = walkFourPlain(s.words, &texts, &states)
	}
	for i := range s.lanes {
		s.lanes[i].at, s.lanes[i].state = s.lanes[i].at+n, states[i]
	}
	return n
}

// walkFourPlain is the twin of walkFour in plain Go. The texts are equally long.
func walkFourPlain(words []uint32, texts *[laneCount][]byte, states *[laneCount]uint32) int {
	n := len(texts[0])
	t0, t1, t2, t3 := texts[0], texts[1][:n], texts[2][:n], texts[3][:n]
	s0, s1, s2, s3 := states[0], states[1], states[2], states[3]
	i := 0
	for ; i < n; i++ {
		n0, n1, n2, n3 := next(words, s0, t0[i]), next(words, s1, t1[i]), next(words, s2, t2[i]), next(words, s3, t3[i])
		if n0&n1&n2&n3&plain == 0 {
			break
		}
		s0, s1, s2, s3 = n0, n1, n2, n3
	}
	*states = [laneCount]uint32{s0, s1, s2, s3}
	return i
}

func compareMatches(a, b Match) int {
	if a.Start != b.Start {
		return a.Start - b.Start
	}
	return cmp.Or(a.End-b.End, a.Pattern-b.Pattern)
}

// sortMatches sorts matches that were found in the order of their ends. Few
// are out of place, unless patterns of very different lengths overlap.
func sortMatches(matches []Match) {
	moves := 0
	for i := 1; i < len(matches); i++ {
		for j := i; j > 0 && compareMatches(matches[j-1], matches[j]) > 0; j-- {
			matches[j-1], matches[j] = matches[j], matches[j-1]
			moves++
		}
		if moves > 8*len(matches) {
			slices.SortFunc(matches, compareMatches)
			return
		}
	}
}
