package association

import (
	"context"

	"sigma/internal/words"
)

// Collocates counts the words of a corpus, with the windows around node as the
// sample. A window ends with its line. The selector narrows only the
// collocates: every word takes up room, and any may be the node.
func Collocates(ctx context.Context, corpus words.Corpus, selector *words.Selector, node string, width int) (*Counts, error) {
	node = selector.Spell(node)
	return gather(ctx, corpus, func(c *Counts) func(*words.Passage) {
		w := &windowCounter{counts: c, selector: selector, node: node, width: width}
		return w.count
	})
}

// A windowCounter is one goroutine's part of Collocates.
type windowCounter struct {
	counts   *Counts
	selector *words.Selector
	node     string
	width    int

	types  []passageType
	places []Place
}

type passageType struct {
	Word
	item           string
	selected, node bool
}

func (w *windowCounter) count(p *words.Passage) {
	w.types = w.types[:0]
	hasNode := false
	for i := range p.Types {
		item, selected := w.selector.Item(&p.Types[i])
		w.types = append(w.types, passageType{Word{Total: int64(p.Types[i].Count)}, item, selected, item == w.node})
		hasNode = hasNode || item == w.node
	}
	if hasNode {
		for line := range p.Lines() {
			w.countLine(line)
		}
	}
	for _, t := range w.types {
		if t.node {
			w.counts.Nodes += t.Total
			continue
		}
		w.counts.All.add(t.Word)
		if t.selected {
			w.counts.addWord(t.item, t.Word)
		}
	}
}

func (w *windowCounter) countLine(line []words.Token) {
	w.places = append(w.places[:0], make([]Place, len(line))...)
	hasNode := false
	for i, token := range line {
		if w.types[token.Type].node {
			w.places[i], hasNode = Node, true
		}
	}
	if !hasNode {
		return
	}
	MarkWindows(w.places, w.width)
	for i, place := range w.places {
		t := &w.types[line[i].Type]
		if place&(Left|Right) != 0 {
			t.Inside++
		}
		if place&Left != 0 {
			t.Left++
		}
		if place&Right != 0 {
			t.Right++
		}
	}
}
