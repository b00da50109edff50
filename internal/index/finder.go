package index

import (
	"context"
	"errors"
	"math/bits"

	"sigma/internal/pattern"
)

// A bitset has a bit for each block of a segment.
type bitset []uint64

func eachBit(words []uint64, use func(int)) {
	for i, word := range words {
		for ; word != 0; word &= word - 1 {
			use(64*i + bits.TrailingZeros64(word))
		}
	}
}

// errCostly ends a look-up that would take a noticeable share of a scan's time.
var errCostly = errors.New("looking up so many entries would cost more than it could save")

// A finder evaluates patterns over some segments. It reads each list once.
type finder struct {
	ctx      context.Context
	x        *Index
	segments []*segment
	speller  *pattern.Speller
	forms    []form

	lists  map[listKey]list
	budget int // of lists
	err    error
}

type listKey struct {
	*segment
	entry
}

// blocksOf returns the blocks, by segment, in which a part of each match of the
// pattern begins, and their number. It returns nil if the index cannot tell.
func (f *finder) blocksOf(p pattern.Pattern) (found []bitset, count int) {
	var conditions []condition
	telling := f.err == nil
	f.speller.Spell(p, func(cells []int32) {
		for len(f.forms) < len(f.speller.Cells) {
			f.forms = append(f.forms, formOf(&f.speller.Cells[len(f.forms)]))
		}
		forms := make([]form, len(cells))
		for i, cell := range cells {
			forms[i] = f.forms[cell]
		}
		c := f.x.strings.conditionOf(forms)
		conditions, telling = append(conditions, c), telling && len(c) > 0
	})
	if !telling {
		return nil, 0
	}
	for _, s := range f.segments {
		blocks := make(bitset, (s.blocks()+63)/64)
		for _, c := range conditions {
			for _, block := range f.holding(s, c) {
				blocks[block/64] |= 1 << (block % 64)
			}
		}
		for _, word := range blocks {
			count += bits.OnesCount64(word)
		}
		found = append(found, blocks)
	}
	if f.err != nil {
		return nil, 0
	}
	return found, count
}

// holding returns the blocks in which a condition holds.
func (f *finder) holding(s *segment, c condition) (blocks list) {
	// A block that is left alone among many is likely to have a hit, and costs no
	// more to search than another list does to read.
	enough := min(s.blocks()/bucketBlocks, 1)
	for i, terms := range c {
		var either list
		for _, term := range terms {
			left := blocks
			for k, e := range term {
				if l := f.list(s, e); i == 0 && k == 0 {
					left = l
				} else {
					left = intersect(left, l)
				}
				if len(left) <= enough {
					break
				}
			}
			either = unite(either, left)
		}
		if blocks = either; len(blocks) == 0 {
			break
		}
	}
	return blocks
}

func (f *finder) list(s *segment, e entry) list {
	l, ok := f.lists[listKey{s, e}]
	if !ok && f.err == nil {
		if len(f.lists) >= f.budget {
			f.err = errCostly
			return nil
		}
		l, f.err = s.list(f.ctx, f.x.shelf, e)
		f.lists[listKey{s, e}] = l
	}
	return l
}

func intersect(a, b list) (both list) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0] < b[0]:
			a = a[1:]
		case a[0] > b[0]:
			b = b[1:]
		default:
			both, a, b = append(both, a[0]), a[1:], b[1:]
		}
	}
	return both
}

func unite(a, b list) (either list) {
	if len(a) == 0 {
		return b
	}
	for len(a) > 0 && len(b) > 0 {
		next := min(a[0], b[0])
		if either = append(either, next); a[0] == next {
			a = a[1:]
		}
		if b[0] == next {
			b = b[1:]
		}
	}
	return append(append(either, a...), b...)
}
