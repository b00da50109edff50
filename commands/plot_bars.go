package commands

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strconv"
	"unicode/utf8"

	"sigma/internal/association"
	"sigma/internal/plot"
	"sigma/internal/source"
	"sigma/internal/table"
	"sigma/internal/where"
)

// A plotGroup is the works that share a value of the field.
type plotGroup struct {
	value                    string
	works, count, characters int64
}

func (g *plotGroup) rate() float64 { return association.PerMillion(g.count, g.characters) }

// plotField returns the field as the files spell it. It is found as --where
// finds one.
func plotField(typed string, inputs []*input) (string, error) {
	for _, name := range fieldNames(inputs) {
		if condition, err := where.Parse(typed + "=x"); name == typed || err == nil && condition.Names(name) {
			return name, nil
		}
	}
	return "", unknownField(typed, inputs)
}

func (a *plotAction) drawBars(c *call, out *output, works []*plottedWork) error {
	groups, err := c.groupWorks(works, a.by)
	if err != nil {
		return err
	}
	if a.rank {
		slices.SortStableFunc(groups, func(g, h *plotGroup) int { return cmp.Compare(h.rate(), g.rate()) })
	}
	bars := make([]plot.Bar, len(groups))
	for i, g := range groups {
		bars[i] = plot.Bar{Label: cmp.Or(g.value, "(none)"), Count: g.count, Rate: g.rate()}
	}
	switch a.format {
	case svgFormat:
		return out.writeString(plot.SVGBars(a.subject()+" by "+a.by, bars))
	case table.Text:
		t := out.startTable(a.format, plot.BarColumns(a.by)...)
		t.Heading()
		plot.TextBars(t, bars)
	default:
		t := out.startTable(a.format, "group", "works", "characters", "count", "per_million")
		for _, g := range groups {
			t.String(g.value)
			t.Int(g.works)
			t.Int(g.characters)
			t.Int(g.count)
			t.Decimal(g.rate(), 4)
		}
	}
	return nil
}

// groupWorks adds up the works by a field, in the order of its values.
func (c *call) groupWorks(works []*plottedWork, field string) ([]*plotGroup, error) {
	var groups []*plotGroup
	byValue := map[string]*plotGroup{}
	texts := make([]source.Text, len(works))
	for i, w := range works {
		value := w.in.field(field)
		if byValue[value] == nil {
			byValue[value] = &plotGroup{value: value}
			groups = append(groups, byValue[value])
		}
		byValue[value].works++
		byValue[value].count += w.strip.Count
		texts[i] = w.in.Text
	}
	slices.SortFunc(groups, func(g, h *plotGroup) int { return compareGroupValues(g.value, h.value) })
	return groups, source.Run(c.ctx, texts, source.Job[int64]{
		NewWorker: newCharacterCounter,
		Merge: func(chunk *source.Chunk, characters *int64) error {
			byValue[works[chunk.Text].in.field(field)].characters += *characters
			return nil
		},
		Failed: func(text int, err error) {
			if !c.failed && !errors.Is(err, source.ErrBinary) { // the search has reported those
				c.failInput(works[text].in, err)
			}
		},
	})
}

// newCharacterCounter leaves out line ends, so that a text has the same length
// in any encoding and from any system.
func newCharacterCounter() func(*source.Chunk, *int64) error {
	var text []byte
	return func(chunk *source.Chunk, characters *int64) error {
		text, _, _ = chunk.Encoding.AppendUTF8(text[:0], chunk.Bytes[chunk.From:chunk.To], chunk.FromShift)
		*characters = int64(utf8.RuneCount(text) - bytes.Count(text, []byte("\n")) - bytes.Count(text, []byte("\r")))
		return nil
	}
}

// compareGroupValues puts whole numbers first and by value, so that 905 comes
// before 1905.
func compareGroupValues(a, b string) int {
	m, aErr := strconv.Atoi(a)
	n, bErr := strconv.Atoi(b)
	switch {
	case aErr == nil && bErr == nil && m != n:
		return cmp.Compare(m, n)
	case aErr == nil && bErr != nil:
		return -1
	case aErr != nil && bErr == nil:
		return 1
	}
	return cmp.Compare(a, b)
}
