package association

import (
	"context"
	"strings"

	"sigma/internal/words"
)

// A Word is what has been counted of one item.
type Word struct {
	Total       int64
	Inside      int64 // in the sample under study: the windows, or the chosen texts
	Left, Right int64 // in windows only
}

// Counts divide the words of a corpus into a sample under study and the rest.
type Counts struct {
	Words map[string]*Word // the selected ones
	All   Word             // every word but the nodes, selected or not
	Nodes int64
}

// Contrast sets a word's use in the sample against its use in the rest.
func (c *Counts) Contrast(w *Word) Contrast {
	return Contrast{w.Inside, c.All.Inside, w.Total - w.Inside, c.All.Total - c.All.Inside}
}

func (w *Word) add(more Word) {
	w.Total += more.Total
	w.Inside += more.Inside
	w.Left += more.Left
	w.Right += more.Right
}

func (c *Counts) addWord(item string, more Word) {
	w := c.Words[item]
	if w == nil {
		w = new(Word)
		c.Words[strings.Clone(item)] = w // or it would keep its whole passage alive
	}
	w.add(more)
}

// gather runs a counter on each core, and adds up what they found.
func gather(ctx context.Context, corpus words.Corpus, newCounter func(*Counts) func(*words.Passage)) (*Counts, error) {
	var parts []*Counts
	err := words.Run(ctx, corpus, words.Job[struct{}]{NewWorker: func() func(*words.Passage, *struct{}) error {
		part := &Counts{Words: map[string]*Word{}}
		parts = append(parts, part)
		count := newCounter(part)
		return func(p *words.Passage, _ *struct{}) error { count(p); return nil }
	}})
	if err != nil || len(parts) == 0 {
		return &Counts{}, err
	}
	sum := parts[0]
	for _, part := range parts[1:] {
		sum.All.add(part.All)
		sum.Nodes += part.Nodes
		for item, w := range part.Words {
			sum.addWord(item, *w)
		}
	}
	return sum, nil
}

// Compare counts the words of a corpus whose first studied texts are the sample.
func Compare(ctx context.Context, corpus words.Corpus, selector *words.Selector, studied int) (*Counts, error) {
	return gather(ctx, corpus, func(c *Counts) func(*words.Passage) {
		return func(p *words.Passage) {
			for i := range p.Types {
				w := Word{Total: int64(p.Types[i].Count)}
				if p.Text < studied {
					w.Inside = w.Total
				}
				c.All.add(w)
				if item, selected := selector.Item(&p.Types[i]); selected {
					c.addWord(item, w)
				}
			}
		}
	})
}
