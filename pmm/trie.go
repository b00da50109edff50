package pmm

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// An item is a place in the patterns order[lo:hi], which share their first
// depth cells: at the given node of the last of those.
type item struct {
	lo, hi, depth int32
	code          codeNode
}

// A trieNode is all the places that one match in progress may have reached.
// There is more than one where pictures overlap.
type trieNode struct {
	items []item
	// onward is the items that go on, each within a cell. It is made when a
	// text first leaves the node.
	onward   []item
	halves   uint16 // the high halves of the bytes on their edges
	expanded bool
	// held marks a node that is waiting behind a shift code. Whatever ended
	// there has been reported already.
	held bool
}

const (
	root   int32 = 0
	noNode int32 = -1
)

// A trie is the machine's goto function. It grows as texts walk into it.
type trie struct {
	m      *Machine
	nodes  []trieNode
	single map[item]int32
	many   map[string]int32
	size   int // items held, as a measure of memory

	// A row is made of sixteen steps from one node, so the moves for its high
	// half are gathered once.
	moves     []move
	movesNode int32
	movesHalf symbol
	items     []item
}

// A move is an item's step over a range of symbols.
type move struct {
	lo, hi symbol
	to     item
}

func newTrie(m *Machine) trie {
	t := trie{m: m, movesNode: noNode, single: map[item]int32{}, many: map[string]int32{}}
	t.intern([]item{{0, int32(len(m.order)), 0, cellDone}}, false)
	return t
}

func (t *trie) intern(items []item, held bool) int32 {
	fresh := int32(len(t.nodes))
	if len(items) == 1 && !held {
		if id, ok := t.single[items[0]]; ok {
			return id
		}
		t.single[items[0]] = fresh
	} else {
		key := make([]byte, 0, 128)
		for _, it := range items {
			key = binary.LittleEndian.AppendUint32(key, uint32(it.lo))
			key = binary.LittleEndian.AppendUint64(key, uint64(it.depth)<<32|uint64(uint32(it.code)))
		}
		if held {
			key = append(key, 0)
		}
		if id, ok := t.many[string(key)]; ok {
			return id
		}
		t.many[string(key)] = fresh
	}
	t.nodes = append(t.nodes, trieNode{items: slices.Clone(items), held: held})
	t.size += len(items)
	return fresh
}

// ending returns how many of an item's patterns end at it. They come first.
func (t *trie) ending(it item) int32 {
	if it.code >= 0 {
		return 0
	}
	n := it.lo
	for n < it.hi && len(t.m.cellsOf(t.m.order[n])) == int(it.depth) {
		n++
	}
	return n - it.lo
}

// expand works out how a node goes on, if that is not known, and returns it.
func (t *trie) expand(id int32) *trieNode {
	node := &t.nodes[id]
	if node.expanded {
		return node
	}
	node.expanded, node.onward = true, node.items
	if slices.ContainsFunc(node.items, func(it item) bool { return it.code < 0 }) {
		node.onward = nil
		for _, it := range node.items {
			node.onward = t.appendOnward(node.onward, it)
		}
		t.size += len(node.onward)
	}
	for _, it := range node.onward {
		for _, e := range t.m.codes.nodes[it.code] {
			for half := e.lo >> 4; half <= e.hi>>4; half++ {
				node.halves |= 1 << (half & 15)
			}
		}
	}
	return node
}

// appendOnward appends an item or, if it has finished its cell, the beginnings
// of all the cells that follow.
func (t *trie) appendOnward(dst []item, it item) []item {
	if it.code >= 0 {
		return append(dst, it)
	}
	cellAt := func(i int32) int32 { return t.m.cellsOf(t.m.order[i])[it.depth] }
	for lo := it.lo + t.ending(it); lo < it.hi; {
		cell, hi := cellAt(lo), lo+1
		for hi < it.hi && cellAt(hi) == cell {
			hi++
		}
		for _, start := range t.m.codes.starts(cell, it.code) {
			dst = append(dst, item{lo, hi, it.depth + 1, start})
		}
		lo = hi
	}
	return dst
}

// step returns the node that follows id on a symbol, or noNode.
func (t *trie) step(id int32, s symbol) int32 {
	if half := s >> 4; id != t.movesNode || half != t.movesHalf {
		t.moves, t.movesNode, t.movesHalf = t.moves[:0], id, half
		for _, it := range t.expand(id).onward {
			for _, e := range t.m.codes.nodes[it.code] {
				if e.lo>>4 <= half && half <= e.hi>>4 {
					t.moves = append(t.moves, move{e.lo, e.hi, item{it.lo, it.hi, it.depth, e.to}})
				}
			}
		}
	}
	t.items = t.items[:0]
	for _, m := range t.moves {
		if m.lo <= s && s <= m.hi {
			t.items = append(t.items, m.to)
		}
	}
	if len(t.items) == 0 {
		return noNode
	}
	slices.SortFunc(t.items, func(a, b item) int {
		return cmp.Or(int(a.lo-b.lo), int(a.depth-b.depth), int(a.code-b.code))
	})
	return t.intern(slices.Compact(t.items), false)
}

// hold returns the node in which id waits while a shift code goes by.
func (t *trie) hold(id int32) int32 {
	if node := t.expand(id); id != root && len(node.onward) > 0 {
		return t.intern(node.items, true)
	}
	return noNode
}
