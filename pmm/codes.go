package pmm

import (
	"encoding/binary"
	"slices"

	"sigma/charset"
	"sigma/internal/pattern"
)

// A symbol is a byte with its role: below 256 it continues a code; above, it
// begins one, and the high byte tells the shift.
type symbol uint16

func firstByte(shift charset.Shift, b byte) symbol { return symbol(shift+1)<<8 | symbol(b) }

// A codeNode is a place within the spellings of a cell: an index into
// codeGraph.nodes, or one of the two ends.
type codeNode int32

const (
	cellDone codeNode = -1
	// cellDoneAtCR ends a line end that is a lone CR. The next cell must not
	// take an LF, or two line ends would match one CRLF.
	cellDoneAtCR codeNode = -2
	noCode       codeNode = -3 // the encoding has no such character
)

type codeEdge struct {
	lo, hi symbol
	to     codeNode
}

// A codeGraph holds the spellings of cells as bytes. Equal tails are shared,
// so a class of a hundred thousand characters takes a few dozen nodes.
type codeGraph struct {
	enc     *charset.Encoding
	cells   []pattern.Cell
	exact   bool
	nodes   [][]codeEdge
	known   map[string]codeNode
	large   map[setKey]codeNode
	entries [][]codeNode // for each cell, made on demand; a line end's LF is first
}

func newCodeGraph(enc *charset.Encoding, cells []pattern.Cell, exact bool) codeGraph {
	return codeGraph{
		enc: enc, cells: cells, exact: exact, known: map[string]codeNode{}, large: map[setKey]codeNode{},
		entries: make([][]codeNode, len(cells)),
	}
}

// starts returns where the spellings of a cell begin, after a cell that ended
// at the given node.
func (g *codeGraph) starts(cell int32, after codeNode) []codeNode {
	c := &g.cells[cell]
	if g.entries[cell] == nil {
		entries := []codeNode{}
		if c.LineEnd {
			lf, cr := pattern.SetOf('\n'), pattern.SetOf('\r')
			alone := g.node(g.ranges(lf), 0, cellDone)
			entries = append(entries, alone, g.node(g.ranges(cr), 0, alone), g.node(g.ranges(cr), 0, cellDoneAtCR))
		}
		for _, spelling := range c.Spellings {
			entries = g.appendSpelling(entries, spelling)
		}
		g.entries[cell] = entries
	}
	if c.LineEnd && after == cellDoneAtCR {
		return g.entries[cell][1:]
	}
	return g.entries[cell]
}

func (g *codeGraph) appendSpelling(entries []codeNode, spelling pattern.Spelling) []codeNode {
	if joined := g.joinedCodes(spelling); len(joined) > 0 {
		entries = append(entries, g.node(asRanges(joined), 0, cellDone))
	}
	next := cellDone
	for _, set := range slices.Backward(spelling) {
		if next = g.setNode(set, next); next == noCode {
			return entries
		}
	}
	return append(entries, next)
}

// setNode returns the node that reads a character of set and goes to next, or
// noCode. Large sets recur, above all that of the combining marks.
func (g *codeGraph) setNode(set pattern.Set, next codeNode) codeNode {
	var key setKey
	if len(set) > fewCharacters {
		key = setKey{&set[0], next}
	}
	node, ok := g.large[key]
	if !ok {
		node = noCode
		if ranges := g.ranges(set); len(ranges) > 0 {
			node = g.node(ranges, 0, next)
		}
		if key.first != nil {
			g.large[key] = node
		}
	}
	return node
}

type setKey struct {
	first *[2]rune
	next  codeNode
}

// fewCharacters is the size up to which a set is taken character by character.
const fewCharacters = 16

// joinedCodes returns the codes that stand for a letter and a mark together.
func (g *codeGraph) joinedCodes(spelling pattern.Spelling) []charset.Code {
	var codes []charset.Code
	if len(spelling) == 2 && spelling[0].Size() <= fewCharacters && spelling[1].Size() == 1 {
		for r := range spelling[0].All() {
			codes = g.enc.AppendCodes(codes, r, spelling[1][0][0])
		}
	}
	return codes
}

// codesOf returns the codes of a small set.
func (g *codeGraph) codesOf(set pattern.Set) []charset.Code {
	var codes []charset.Code
	for r := range set.All() {
		first := len(codes)
		codes = g.enc.AppendCodes(codes, r, 0)
		if g.exact && g.enc != charset.ISO2022JP {
			codes = codes[:min(len(codes), first+1)]
		}
	}
	return codes
}

func (g *codeGraph) ranges(set pattern.Set) []charset.CodeRange {
	if set.Size() <= fewCharacters {
		return asRanges(g.codesOf(set))
	}
	return g.enc.CodeRanges(set)
}

func asRanges(codes []charset.Code) []charset.CodeRange {
	ranges := make([]charset.CodeRange, len(codes))
	for i, c := range codes {
		ranges[i] = charset.CodeRange{Lo: c.Bytes, Hi: c.Bytes, Len: c.Len, Shift: c.Shift}
	}
	return ranges
}

// symbols returns the symbols that byte i of a range's codes can be.
func (g *codeGraph) symbols(r *charset.CodeRange, i int) (lo, hi symbol) {
	if i == 0 || i == 2 && (g.enc == charset.UTF16LE || g.enc == charset.UTF16BE) {
		return firstByte(r.Shift, r.Lo[i]), firstByte(r.Shift, r.Hi[i])
	}
	return symbol(r.Lo[i]), symbol(r.Hi[i])
}

// node returns the node that reads the codes in ranges from byte i on, and
// then goes to next.
func (g *codeGraph) node(ranges []charset.CodeRange, i int, next codeNode) codeNode {
	if int(ranges[0].Len) == i {
		return next
	}
	var edges []codeEdge
	var inside []charset.CodeRange
	segments(len(ranges), func(k int) (lo, hi symbol) { return g.symbols(&ranges[k], i) },
		func(lo, hi symbol, members []int) {
			inside = inside[:0]
			for _, k := range members {
				inside = append(inside, ranges[k])
			}
			to := g.node(inside, i+1, next)
			if n := len(edges) - 1; n >= 0 && edges[n].to == to && edges[n].hi+1 == lo {
				edges[n].hi = hi
			} else {
				edges = append(edges, codeEdge{lo, hi, to})
			}
		})
	key := make([]byte, 0, 64)
	for _, e := range edges {
		key = binary.LittleEndian.AppendUint64(key, uint64(e.lo)<<48|uint64(e.hi)<<32|uint64(uint32(e.to)))
	}
	id, ok := g.known[string(key)]
	if !ok {
		id = codeNode(len(g.nodes))
		g.nodes, g.known[string(key)] = append(g.nodes, edges), id
	}
	return id
}

// segments cuts n spans of symbols wherever one begins or ends, and visits
// each piece, in order, with the numbers of the spans that cover it.
func segments(n int, span func(int) (lo, hi symbol), visit func(lo, hi symbol, members []int)) {
	if n == 1 {
		lo, hi := span(0)
		visit(lo, hi, onlyFirst[:])
		return
	}
	type numbered struct {
		lo, hi symbol
		k      int
	}
	waiting := make([]numbered, n)
	for k := range waiting {
		lo, hi := span(k)
		waiting[k] = numbered{lo, hi, k}
	}
	slices.SortFunc(waiting, func(a, b numbered) int { return int(a.lo) - int(b.lo) })
	var active []numbered
	var members []int
	for at := symbol(0); len(waiting)+len(active) > 0; {
		if len(active) == 0 {
			at = waiting[0].lo
		}
		for len(waiting) > 0 && waiting[0].lo == at {
			active, waiting = append(active, waiting[0]), waiting[1:]
		}
		end := ^symbol(0)
		if len(waiting) > 0 {
			end = waiting[0].lo - 1
		}
		members = members[:0]
		for _, s := range active {
			end, members = min(end, s.hi), append(members, s.k)
		}
		slices.Sort(members)
		visit(at, end, members)
		active = slices.DeleteFunc(active, func(s numbered) bool { return s.hi == end })
		at = end + 1
	}
}

var onlyFirst = [1]int{0}
