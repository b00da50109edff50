package association

import (
	"cmp"
	"slices"
	"strings"
)

// A Row is a word with its score.
type Row struct {
	Item string
	*Word
	Score float64
}

// Rank returns the words that keep accepts, the highest score first. Ties go to
// the word that is commoner in the sample, then by code points.
func (c *Counts) Rank(keep func(Contrast) bool, score func(Contrast) float64) []Row {
	var rows []Row
	for item, w := range c.Words {
		if contrast := c.Contrast(w); keep(contrast) {
			rows = append(rows, Row{item, w, score(contrast)})
		}
	}
	slices.SortFunc(rows, func(a, b Row) int {
		if order := cmp.Or(cmp.Compare(b.Score, a.Score), cmp.Compare(b.Inside, a.Inside)); order != 0 {
			return order
		}
		return strings.Compare(a.Item, b.Item)
	})
	return rows
}
