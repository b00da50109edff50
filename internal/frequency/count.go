// Package frequency counts the words, lemmas, characters or n-grams of texts.
//
// Count makes Rows in the order of their keys, and a Ranking puts Rows in the
// order for reading. The two are apart so that the Rows of different texts can
// be added up in between: counts, works and totals are all plain sums.
package frequency

import (
	"bytes"
	"context"
	"slices"

	"sigma/internal/sorter"
	"sigma/internal/words"
)

// Options say what to count.
type Options struct {
	words.Selection
	N int // the length of an n-gram; 0 is 1
	// Groups, if set, has the group of each text. Each group is counted alone.
	Groups []string
	Memory int64 // as in sorter.Options
}

// A Row is the count of one item in one group.
type Row struct {
	Group string
	Item  []byte // valid only during the call that is given the Row
	Count int64
	Works int64 // how many texts have the item

	First, Last int // the first and the last of those texts
}

// Counts is the result of Count. It must be closed.
type Counts struct {
	// Totals has, for each group, the number of all its words, characters or
	// n-grams, selected or not.
	Totals map[string]int64

	groups  []string // in order
	layout  keyLayout
	counter *sorter.Counter
}

// Count counts the items of a corpus. What does not fit in memory goes to a
// temporary file.
func Count(ctx context.Context, corpus words.Corpus, o Options) (*Counts, error) {
	if o.Groups == nil {
		o.Groups = make([]string, len(corpus.Texts))
	}
	c := &Counts{
		Totals:  map[string]int64{},
		groups:  slices.Compact(slices.Sorted(slices.Values(o.Groups))),
		counter: sorter.NewCounter(ctx, sorter.Options{Memory: o.Memory}),
	}
	c.layout = newKeyLayout(len(c.groups), len(corpus.Texts))
	selector := words.NewSelector(o.Selection)
	err := words.Run(ctx, corpus, words.Job[int64]{
		Undivided: o.Unit == words.Char && len(o.POS) == 0,
		Untyped:   o.N <= 1 && o.Unit != words.Char && o.Fold == 0 && len(o.POS) == 0 && len(o.Stop) == 0,
		NewWorker: func() func(*words.Passage, *int64) error {
			w := &worker{selector: selector, chars: o.Unit == words.Char, n: max(o.N, 1), layout: c.layout, tally: c.counter.NewTally()}
			return func(p *words.Passage, total *int64) (err error) {
				group, _ := slices.BinarySearch(c.groups, o.Groups[p.Text])
				*total, err = w.count(p, group)
				return err
			}
		},
		Merge: func(p *words.Passage, total *int64) error {
			c.Totals[o.Groups[p.Text]] += *total
			return nil
		},
	})
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Each calls f for the rows in the order of the bytes of group and item, until it fails.
func (c *Counts) Each(f func(Row) error) error {
	var open []byte // the group and item of row
	var row Row
	finish := func() error {
		if row.Works == 0 {
			return nil
		}
		row.Group, row.Item = c.groups[c.layout.group(open)], open[c.layout.groupBytes:]
		return f(row)
	}
	err := c.counter.Each(false, func(key, _ []byte, n int64) error {
		text := c.layout.text(key)
		if key = key[:len(key)-c.layout.textBytes]; !bytes.Equal(key, open) {
			if err := finish(); err != nil {
				return err
			}
			open, row = append(open[:0], key...), Row{First: text}
		}
		row.Count += n
		row.Works++
		row.Last = text
		return nil
	})
	if err != nil {
		return err
	}
	return finish()
}

// Close gives back the memory and the temporary file. Totals stays valid.
func (c *Counts) Close() { c.counter.Close() }
