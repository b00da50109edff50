package commands

import (
	"cmp"
	"fmt"
	"slices"

	"sigma/internal/plot"
	"sigma/internal/table"
)

func (a *plotAction) drawStrips(out *output, works []*plottedWork) error {
	var shown []*plottedWork
	withHits := 0
	for _, w := range works {
		if w.strip.Count > 0 {
			withHits++
		}
		if w.strip.Count > 0 || a.all {
			shown = append(shown, w)
		}
	}
	if a.rank {
		slices.SortStableFunc(shown, func(v, w *plottedWork) int { return cmp.Compare(w.strip.Count, v.strip.Count) })
	}
	strips := make([]*plot.Strip, len(shown))
	for i, w := range shown {
		strips[i] = &w.strip
	}
	switch a.format {
	case svgFormat:
		return out.writeString(plot.SVGStrips(fmt.Sprintf("%s in %d of %d works", a.subject(), withHits, len(works)), strips))
	case table.Text:
		t := out.startTable(a.format, plot.StripColumns()...)
		t.Heading()
		plot.TextStrips(t, strips)
	default:
		t := out.startTable(a.format, "file", "title", "author", "count", "tenths")
		for _, w := range shown {
			t.String(w.in.Name)
			t.String(w.in.field("title"))
			t.String(w.in.field("author"))
			t.Int(w.strip.Count)
			t.Ints(w.strip.Parts(10))
		}
	}
	return nil
}
