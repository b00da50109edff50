package commands

import (
	"bytes"
	"cmp"
	"container/heap"
	"io"

	"sigma/internal/concordance"
	"sigma/internal/frequency"
	"sigma/internal/shard"
)

func (m *merger) kwic() (err error) {
	a := &kwicAction{
		width: min(m.number("width"), widestKwic), sample: m.number("sample"), seed: m.number("seed"),
		color: m.setting("color"), format: m.format, out: m.out, memory: m.memory,
	}
	if a.order, err = concordance.ParseOrder(m.setting("sort")); err != nil {
		return err
	}
	produce := func(opt concordance.Options) error {
		return m.replay(func(_ *shard.Reader, f *shard.Frame) error {
			if f.Kind != shard.Line {
				return nil
			}
			in, err := m.inputOf(f, 2, 3)
			if err != nil {
				return err
			}
			return opt.Line(concordance.Line{
				Text: int(f.Numbers[0]), File: in.Name, Offset: f.Numbers[1],
				Left: string(f.Strings[0]), Match: string(f.Strings[1]), Right: string(f.Strings[2]),
			})
		})
	}
	return a.show(m.c, &kwicSource{inputs: m.inputs, byText: m.inputs, named: m.isSet("several"), produce: produce})
}

func (m *merger) freq() (err error) {
	a := &freqAction{ngram: m.number("ngram"), by: m.setting("by"), format: m.format}
	out, err := m.c.createOutput(m.out, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	ranking := frequency.NewRanking(m.c.ctx, m.number("top"), m.memory)
	defer ranking.Close()
	var lists itemLists
	for _, p := range m.parts {
		r, file, err := p.open(m.c)
		if err != nil {
			return err
		}
		defer file.Close()
		list := &itemList{part: p, reader: r}
		if err := list.advance(); err != nil {
			return err
		}
		heap.Push(&lists, list)
	}
	if err := lists.addUp(ranking.Add); err != nil {
		return err
	}
	return a.print(out, ranking, m.totals)
}

// An itemList is the items of one part, in the order of group and item.
type itemList struct {
	part   partFile
	reader *shard.Reader
	head   *shard.Frame // nil at the end
}

func (l *itemList) advance() (err error) {
	for {
		switch l.head, err = l.reader.Next(); {
		case err == io.EOF:
			return nil
		case err != nil:
			return l.part.blame(err)
		case l.head.Kind == shard.Item && l.head.Holds(4, 2):
			return nil
		}
	}
}

// itemLists is a heap by item and then by part, with the finished lists last.
type itemLists []*itemList

func (h itemLists) Len() int      { return len(h) }
func (h itemLists) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *itemLists) Push(x any)   { *h = append(*h, x.(*itemList)) }

func (h *itemLists) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func (h itemLists) Less(i, j int) bool {
	a, b := h[i].head, h[j].head
	if a == nil || b == nil {
		return a != nil
	}
	return cmp.Or(bytes.Compare(a.Strings[0], b.Strings[0]), bytes.Compare(a.Strings[1], b.Strings[1]), h[i].part.I-h[j].part.I) < 0
}

// addUp gives take the sum of each item's rows.
func (h *itemLists) addUp(take func(frequency.Row) error) error {
	var row frequency.Row
	for f := (*h)[0].head; f != nil; {
		if row.Group != string(f.Strings[0]) {
			row.Group = string(f.Strings[0])
		}
		row.Item, row.Count, row.Works = append(row.Item[:0], f.Strings[1]...), 0, 0
		for last := int64(-1); f != nil && string(f.Strings[0]) == row.Group && bytes.Equal(f.Strings[1], row.Item); f = (*h)[0].head {
			row.Count, row.Works = row.Count+f.Numbers[0], row.Works+f.Numbers[1]
			if f.Numbers[2] == last {
				row.Works-- // a work that was cut has the item on both sides
			}
			last = f.Numbers[3]
			if err := (*h)[0].advance(); err != nil {
				return err
			}
			heap.Fix(h, 0)
		}
		if err := take(row); err != nil {
			return err
		}
	}
	return nil
}
