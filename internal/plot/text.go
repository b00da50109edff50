package plot

import (
	"math"
	"strings"

	"sigma/internal/table"
)

// The marks are ASCII, because Japanese terminals draw block elements at either
// width.
const (
	stripColumns = 40
	barColumns   = 30
)

// StripColumns names the cells of TextStrips.
func StripColumns() []string {
	return []string{"work", "count", "start" + strings.Repeat(" ", stripColumns-6) + "end"}
}

// BarColumns names the cells of TextBars, for groups made by the given field.
func BarColumns(field string) []string { return []string{field, "count", "rate", rateName} }

// TextStrips draws a row for each work. A column shows its number of hits, or #
// for ten and more.
func TextStrips(t *table.Writer, strips []*Strip) {
	const marks = ".123456789#"
	for _, s := range strips {
		line := []byte{'|'}
		for _, hits := range s.Parts(stripColumns) {
			line = append(line, marks[min(hits, len(marks)-1)])
		}
		t.String(fit(s.Label, labelColumns-2))
		t.Int(s.Count)
		t.String(string(line) + "|")
	}
}

// TextBars draws a row for each group. Any hit gets at least one mark.
func TextBars(t *table.Writer, bars []Bar) {
	for i, share := range shares(bars) {
		t.String(fit(bars[i].Label, labelColumns-2))
		t.Int(bars[i].Count)
		t.Decimal(bars[i].Rate, 1)
		t.String(strings.Repeat("#", int(math.Ceil(share*barColumns))))
	}
}
