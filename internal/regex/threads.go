package regex

import re2 "regexp/syntax"

// threads is the scratch space for following a program over one character.
type threads struct {
	visited []bool
	stack   []uint32
	after   []uint32 // the threads that took the character, best first
}

// advance returns the flags and threads that follow the state with that key.
// Assertions depend on the next character, so a state keeps its threads as they
// were left by the last one, and a match is seen one character late.
func (d *dfa) advance(key string, c class) (flags int32, pcs []uint32) {
	t := &d.threads
	clear(t.visited)
	t.after = t.after[:0]
	flags = d.context(c)
	holds := re2.EmptyOpContext(neighbours[key[0]&contextBits], neighbours[flags])

	found := false
	for rest := key[1:]; rest != ""; rest = rest[4:] {
		pc := uint32(rest[0]) | uint32(rest[1])<<8 | uint32(rest[2])<<16
		if found && (pc == fence || d.goal == firstMatch) {
			break // the remaining threads could only find worse matches
		}
		if pc == fence {
			t.closeGroup()
		} else if d.follow(pc, holds, d.samples[c]) {
			found = true
		}
	}
	if key[0]&seeding != 0 && !found {
		if d.goal == longestMatch {
			t.closeGroup()
		}
		found = d.follow(uint32(d.prog.Start), holds, d.samples[c]) && d.goal != longestMatch
		if !found && !d.prog.anchored && d.goal != wholeMatch && d.goal != matchStart {
			flags |= seeding
		}
	}
	if found {
		flags |= matched
	}
	if n := len(t.after); n > 0 && t.after[n-1] == fence {
		t.after = t.after[:n-1]
	}
	return flags, t.after
}

func (t *threads) closeGroup() {
	if n := len(t.after); n > 0 && t.after[n-1] != fence {
		t.after = append(t.after, fence)
	}
}

// follow runs one thread up to and over r, and reports whether it reached the
// end of the program before r.
func (d *dfa) follow(pc uint32, holds re2.EmptyOp, r rune) (found bool) {
	t := &d.threads
	for t.stack = append(t.stack[:0], pc); len(t.stack) > 0; {
		pc, t.stack = t.stack[len(t.stack)-1], t.stack[:len(t.stack)-1]
		if t.visited[pc] {
			continue
		}
		t.visited[pc] = true
		switch inst := &d.prog.Inst[pc]; inst.Op {
		case re2.InstMatch:
			if found = true; d.goal == firstMatch {
				return true
			}
		case re2.InstAlt, re2.InstAltMatch:
			t.stack = append(t.stack, inst.Arg, inst.Out)
		case re2.InstNop, re2.InstCapture:
			t.stack = append(t.stack, inst.Out)
		case re2.InstEmptyWidth:
			if re2.EmptyOp(inst.Arg)&^holds == 0 {
				t.stack = append(t.stack, inst.Out)
			}
		default:
			if r >= 0 && inst.Out != fence && d.prog.sets[pc].Has(r) {
				t.after = append(t.after, inst.Out)
			}
		}
	}
	return found
}
