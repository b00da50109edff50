package regex

import (
	"encoding/binary"
	re2 "regexp/syntax"
	"slices"
)

// cacheBytes bounds one automaton. A full one is emptied and goes on, so at
// worst each character costs one pass over the program: still linear time.
const cacheBytes = 2 << 20

// A goal is the question that an automaton answers.
type goal uint8

const (
	anyMatch     goal = iota // is there a match?
	wholeMatch               // where do matches from the beginning end?
	firstMatch               // where does the leftmost match end, as Perl prefers it?
	longestMatch             // where does the leftmost-longest, non-empty one end?
	matchStart               // wholeMatch, backwards
	goals
)

// A state is the offset of its row in dfa.next. A row has a column for each
// class; that of unseen stays 0, and the one after the last holds the flags.
type state = int32

// The flags of a state. The lowest two bits are its context.
const (
	contextBits = 3
	seeding     = 1 << 2 // a match may still begin
	matched     = 1 << 3 // a match ended before the last character read
	empty       = 1 << 4 // no match is in progress
)

// The contexts: what assertions need to know of a neighbouring character.
const (
	atOther = iota
	atEdge
	atLineEnd
	atWord
)

// neighbours has a character for each context, as re2.EmptyOpContext takes it.
var neighbours = [...]rune{atOther: ' ', atEdge: -1, atLineEnd: '\n', atWord: 'a'}

// fence parts, for longestMatch, the threads that began at different places.
// Instruction 0 always fails, so no thread is ever there.
const fence = 0

// A dfa is a deterministic automaton over classes, built on demand.
type dfa struct {
	goal    goal
	prog    *program
	samples []rune
	// next is 0 where unknown, and negated where the fast loops must stop.
	next    []state
	keys    []string // for each row: its flags, then its threads
	byKey   map[string]state
	starts  [len(neighbours)]state
	used    int
	limit   int
	threads threads
	key     []byte
}

func newDFA(r *Regex, g goal) *dfa {
	d := &dfa{goal: g, prog: &r.forward, samples: r.alphabet.samples, byKey: map[string]state{}, limit: cacheBytes}
	if g == matchStart {
		d.prog = &r.backward
	}
	d.threads.visited = make([]bool, len(d.prog.Inst))
	d.reset()
	return d
}

// reset forgets all states. The first row is left unused so that none is 0.
func (d *dfa) reset() {
	clear(d.byKey)
	clear(d.starts[:])
	clear(d.keys)
	d.next = append(d.next[:0], make([]state, len(d.samples)+1)...)
	d.keys, d.used = append(d.keys[:0], ""), 0
}

func (d *dfa) flags(s state) int32 { return d.next[int(s)+len(d.samples)] }

// dead reports whether no further match can follow a state with these flags.
func dead(flags int32) bool { return flags&(empty|seeding) == empty }

// idle reports whether a state with these flags only waits for a match to begin.
func idle(flags int32) bool { return flags&(empty|seeding) == empty|seeding }

// context returns atOther wherever the program cannot tell, which saves states.
func (d *dfa) context(c class) int32 {
	const line, word = re2.EmptyBeginLine | re2.EmptyEndLine, re2.EmptyWordBoundary | re2.EmptyNoWordBoundary
	switch r := d.samples[c]; {
	case c == edge && d.prog.asserts != 0:
		return atEdge
	case d.prog.asserts&line != 0 && (r == '\n' || r == '\r'):
		return atLineEnd
	case d.prog.asserts&word != 0 && re2.IsWordChar(r):
		return atWord
	}
	return atOther
}

// start returns the state in which to begin after a character of that context.
func (d *dfa) start(context int32) state {
	if d.starts[context] == 0 {
		d.starts[context] = d.intern(context|seeding, nil)
	}
	return d.starts[context]
}

func (d *dfa) intern(flags int32, pcs []uint32) state {
	if len(pcs) == 0 {
		flags |= empty
	}
	d.key = append(d.key[:0], byte(flags))
	for _, pc := range pcs {
		d.key = binary.LittleEndian.AppendUint32(d.key, pc)
	}
	s, ok := d.byKey[string(d.key)]
	if !ok {
		const overhead = 64 // of a map entry and a string
		key := string(d.key)
		s = state(len(d.next))
		d.next = append(append(d.next, make([]state, len(d.samples))...), flags)
		d.keys, d.byKey[key] = append(d.keys, key), s
		d.used += 4*len(d.samples) + len(key) + overhead
	}
	return s
}

// step returns the state after a character. It may make all others invalid.
func (d *dfa) step(s state, c class) state {
	if to := d.next[s+state(c)]; to != 0 {
		return max(to, -to)
	}
	return d.build(s, c)
}

func (d *dfa) build(s state, c class) state {
	flags, pcs := d.advance(d.keys[int(s)/(len(d.samples)+1)], c)
	if d.goal != firstMatch && d.goal != longestMatch {
		slices.Sort(pcs) // their order means nothing, so let equal sets meet
	}
	if d.used > d.limit {
		d.reset()
		return d.intern(flags, pcs)
	}
	to := d.intern(flags, pcs)
	d.next[s+state(c)] = to
	if d.stopsAt(d.flags(to)) {
		d.next[s+state(c)] = -to
	}
	return to
}

// stopsAt reports whether whoever runs the automaton must see such a state.
func (d *dfa) stopsAt(flags int32) bool {
	switch d.goal {
	case anyMatch:
		return flags&matched != 0 || dead(flags)
	case wholeMatch:
		return dead(flags)
	}
	return !idle(flags)
}
