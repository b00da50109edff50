package pmm

import (
	"cmp"
	"slices"
	"sync/atomic"
	"unsafe"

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
	l.matches = s.report(l.matches, state, l.at, l.from, l.to)
	return len(l.matches) <= maxBatch/laneCount || s.block == 1
}

// walkTogether moves all lanes over at most n bytes each, and returns how
// many. It stops before a byte that leads any of them to a state that is not
// plain. There are no bounds checks: every word of a table is an offset in it.
func (s *Scanner) walkTogether(n int) int {
	l := &s.lanes
	words := unsafe.Pointer(unsafe.SliceData(s.words))
	t0, t1, t2, t3 := s.w.Text[l[0].at:][:n], s.w.Text[l[1].at:][:n], s.w.Text[l[2].at:][:n], s.w.Text[l[3].at:][:n]
	s0, s1, s2, s3 := l[0].state, l[1].state, l[2].state, l[3].state
	i := 0
	for ; i < n; i++ {
		n0, n1, n2, n3 := uncheckedNext(words, s0, t0[i]), uncheckedNext(words, s1, t1[i]), uncheckedNext(words, s2, t2[i]), uncheckedNext(words, s3, t3[i])
		if n0&n1&n2&n3&plain == 0 {
			break
		}
		s0, s1, s2, s3 = n0, n1, n2, n3
	}
	l[0].state, l[1].state, l[2].state, l[3].state = s0, s1, s2, s3
	for k := range l {
		l[k].at += i
	}
	return i
}

func uncheckedNext(words unsafe.Pointer, state uint32, b byte) uint32 {
	row := atomic.LoadUint32((*uint32)(unsafe.Add(words, 4*uintptr(state-plain+uint32(b>>4)))))
	return *(*uint32)(unsafe.Add(words, 4*uintptr(row+uint32(b&15))))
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
