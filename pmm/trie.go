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
	items    []item
	edges    []trieEdge
	halves   uint16 // the high halves of the bytes on its edges
	expanded bool
	// held marks a node that is waiting behind a shift code. Whatever ended
	// there has been reported already.
	held bool
}

type trieEdge struct {
	lo, hi symbol
	to     int32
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

	moves []move // scratch for expand
	items []item
}

// A move is an item's step over a range of symbols.
type move struct {
	lo, hi symbol
	to     item
}

func newTrie(m *Machine) trie {
	t := trie{m: m, single: map[item]int32{}, many: map[string]int32{}}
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

// expand makes a node's edges, if it has none yet, and returns the node.
func (t *trie) expand(id int32) *trieNode {
	if t.nodes[id].expanded {
		return &t.nodes[id]
	}
	t.moves = t.moves[:0]
	for _, it := range t.nodes[id].items {
		if it.code >= 0 {
			t.addMoves(it)
			continue
		}
		cellAt := func(i int32) int32 { return t.m.cellsOf(t.m.order[i])[it.depth] }
		for lo := it.lo + t.ending(it); lo < it.hi; {
			cell, hi := cellAt(lo), lo+1
			for hi < it.hi && cellAt(hi) == cell {
				hi++
			}
			for _, start := range t.m.codes.starts(cell, it.code) {
				t.addMoves(item{lo, hi, it.depth + 1, start})
			}
			lo = hi
		}
	}
	var edges []trieEdge
	var halves uint16
	segments(len(t.moves), func(k int) (lo, hi symbol) { return t.moves[k].lo, t.moves[k].hi },
		func(lo, hi symbol, members []int) {
			t.items = t.items[:0]
			for _, k := range members {
				t.items = append(t.items, t.moves[k].to)
			}
			slices.SortFunc(t.items, func(a, b item) int {
				return cmp.Or(int(a.lo-b.lo), int(a.depth-b.depth), int(a.code-b.code))
			})
			edges = append(edges, trieEdge{lo, hi, t.intern(slices.Compact(t.items), false)})
			for half := lo >> 4; half <= hi>>4; half++ {
				halves |= 1 << (half & 15)
			}
		})
	node := &t.nodes[id]
	node.edges, node.halves, node.expanded = edges, halves, true
	return node
}

func (t *trie) addMoves(it item) {
	for _, e := range t.m.codes.nodes[it.code] {
		it.code = e.to
		t.moves = append(t.moves, move{e.lo, e.hi, it})
	}
}

// step returns the node that follows id on a symbol, or noNode.
func (t *trie) step(id int32, s symbol) int32 {
	edges := t.expand(id).edges
	lo, hi := 0, len(edges)
	for lo < hi {
		if mid := (lo + hi) / 2; edges[mid].hi < s {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo < len(edges) && edges[lo].lo <= s {
		return edges[lo].to
	}
	return noNode
}

// hold returns the node in which id waits while a shift code goes by.
func (t *trie) hold(id int32) int32 {
	if node := t.expand(id); id != root && len(node.edges) > 0 {
		return t.intern(node.items, true)
	}
	return noNode
}
