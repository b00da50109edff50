package pmm

import (
	"sync/atomic"

	"sigma/charset"
	"sigma/internal/hugepage"
)

// The table is one array of words, in rows of 16. A state's row is indexed by
// the high half of a byte and names a second row, which is indexed by the low
// half and holds the next states. A state shares each second row in which it
// has no edge of its own with its failure state.
//
// A state is the offset of its row, plus a tag. Row 0 is all zeros, so a
// transition that has not been worked out yet leads to the state "unknown".
const (
	unknown = 0
	dead    = 4 // an anchored walk has failed

	// The tags. Only plain is odd, so that a walk tests one bit.
	plain      = 1
	accepts    = 0 // patterns end here; the row before the state lists them
	acceptsEnd = 2 // and no pattern goes on

	rowSize = 16
	rowMask = ^uint32(rowSize - 1)
	deadRow = rowSize

	// The states with no match in progress come next, one for each state of
	// the encoding's structure; then those from which anchored walks start.
	coreStates  = 32
	shifts      = 5
	firstIdle   = 2 * rowSize
	firstAnchor = firstIdle + coreStates*rowSize
)

// largestTable is the limit of a table, in words: a gigabyte.
const largestTable = 1 << 28

// escape begins a shift code.
const escape = 0x1B

func idleState(core charset.State) uint32    { return firstIdle + uint32(core)*rowSize + plain }
func anchorState(shift charset.Shift) uint32 { return firstAnchor + uint32(shift)*rowSize + plain }

// The words of an output, which says that some patterns end in a state.
const (
	outFirst = iota // they are order[first:first+count]
	outCount
	outLength // of the match; 0 in an anchored walk
	outNext   // the offset of the state's next output, or 0
)

// A thread is what a state stands for: the oldest match in progress, and
// through the failure state all younger ones.
type thread struct {
	node   int32  // noNode in an idle state
	length uint32 // bytes, or characters, read since the match began
	fail   uint32 // dead in an anchored walk, which follows one match only
	core   uint32 // the state of the encoding's structure
}

// A table holds the states that texts have reached so far. Scanners read words
// without a lock: a row is complete before the word that names it is stored,
// and an array that has been outgrown is never written again.
type table struct {
	m       *Machine
	trie    trie
	words   []uint32
	used    uint32
	threads []thread // by row
	states  map[thread]uint32
	shiftOf [coreStates]charset.Shift
}

func newTable(m *Machine) *table {
	t := &table{m: m, trie: newTrie(m), words: make([]uint32, 1<<12), states: map[thread]uint32{}}
	t.newRow(thread{})
	t.newRow(thread{})
	for i := range rowSize {
		t.words[deadRow+i] = dead
	}
	for core := range uint32(coreStates) {
		t.newRow(thread{node: noNode, core: core})
	}
	for shift := range uint32(shifts) {
		t.newRow(thread{node: root, fail: dead, core: shift})
		if m.enc == charset.ISO2022JP {
			t.markShift(charset.State(shift), charset.Shift(shift))
		}
	}
	return t
}

// markShift records the shift in force in core, and in the states within
// codes and shift codes that follow it.
func (t *table) markShift(core charset.State, shift charset.Shift) {
	t.shiftOf[core] = shift
	for b := range 0x80 {
		if next, _ := t.m.enc.Step(core, byte(b)); !t.between(next) && t.shiftOf[next] != shift {
			t.markShift(next, shift)
		}
	}
}

// between reports whether core is a state between two characters.
func (t *table) between(core charset.State) bool {
	return core == 0 || core < shifts && t.m.enc == charset.ISO2022JP
}

func (t *table) full() bool { return int(t.used)+8*t.trie.size > t.m.maxWords }

func (t *table) newRow(th thread) uint32 {
	if int(t.used) == len(t.words) {
		larger := make([]uint32, 2*len(t.words))
		hugepage.Advise(larger)
		copy(larger, t.words)
		t.words = larger
	}
	t.threads = append(t.threads, th)
	t.used += rowSize
	return t.used - rowSize
}

// fill returns the second row of a state for one high half, and makes it if
// need be. The machine's lock must be held.
func (t *table) fill(state, half uint32) uint32 {
	at := state&rowMask + half
	if row := t.words[at]; row != 0 {
		return row
	}
	th := t.threads[state/rowSize]
	var row uint32
	if th.node == noNode {
		row = t.idleRow(charset.State(th.core), half)
	} else {
		row = t.busyRow(th, half)
	}
	atomic.StoreUint32(&t.words[at], row)
	return row
}

// idleRow begins a match wherever the encoding begins a character.
func (t *table) idleRow(from charset.State, half uint32) uint32 {
	var next [rowSize]uint32
	for low := range next {
		b := byte(half)<<4 | byte(low)
		core, role := t.m.enc.Step(from, b)
		next[low] = idleState(core)
		if role != charset.First {
			continue
		}
		if node := t.trie.step(root, firstByte(t.shiftOf[from], b)); node != noNode {
			next[low] = t.state(thread{node, 1, next[low], uint32(core)})
		}
	}
	return t.store(&next)
}

// busyRow lays a thread's own edges over the row of its failure state.
func (t *table) busyRow(th thread, half uint32) uint32 {
	inherited := uint32(deadRow)
	if th.fail != dead {
		inherited = t.fill(th.fail, half)
	}
	from := charset.State(th.core)
	mayShift := t.m.enc == charset.ISO2022JP && (half == escape>>4 || !t.between(from))
	if t.trie.expand(th.node).halves&(1<<half) == 0 && !mayShift {
		return inherited
	}
	next := [rowSize]uint32(t.words[inherited:])
	for low := range next {
		b := byte(half)<<4 | byte(low)
		core, role := t.m.enc.Step(from, b)
		node := noNode
		switch {
		case role == charset.Later:
			node = t.trie.step(th.node, symbol(b))
		case role == charset.First && t.between(from):
			node = t.trie.step(th.node, firstByte(t.shiftOf[from], b))
		case role == charset.Shifting:
			node = t.trie.hold(th.node)
		}
		length := th.length
		if th.fail != dead && (role == charset.First || !t.m.inCharacters) {
			length++
		}
		if node != noNode {
			next[low] = t.state(thread{node, length, next[low], uint32(core)})
		}
	}
	if next == [rowSize]uint32(t.words[inherited:]) {
		return inherited
	}
	return t.store(&next)
}

func (t *table) store(next *[rowSize]uint32) uint32 {
	row := t.newRow(thread{})
	copy(t.words[row:], next[:])
	return row
}

// state returns the state for a thread, and makes it if it is new.
func (t *table) state(th thread) uint32 {
	if s, ok := t.states[th]; ok {
		return s
	}
	var output uint32 // the newest output, which leads to the others
	if th.fail != dead && th.fail&plain == 0 {
		output = th.fail&rowMask - rowSize
	}
	own, goesOn := false, th.fail != dead
	node := t.trie.nodes[th.node]
	reported := item{lo: -1}
	for _, it := range node.items {
		n := t.trie.ending(it)
		goesOn = goesOn || n < it.hi-it.lo
		if n == 0 || node.held || it.lo == reported.lo && it.depth == reported.depth {
			continue
		}
		row := t.newRow(thread{})
		copy(t.words[row:], []uint32{outFirst: uint32(it.lo), outCount: uint32(n), outLength: th.length, outNext: output})
		output, own, reported = row, true, it
	}
	if output != 0 && !own {
		row := t.newRow(thread{})
		copy(t.words[row:row+rowSize], t.words[output:])
	}
	s := t.newRow(th)
	switch {
	case output == 0:
		s += plain
	case goesOn:
		s += accepts
	default:
		s += acceptsEnd
	}
	t.states[th] = s
	return s
}
