package index

import (
	"slices"

	"sigma/internal/pattern"
)

// A condition holds in every block in which a certain part of a pattern's match
// begins: all of its clauses do. An empty one holds everywhere.
type condition []clause

// A clause holds where a block has all the entries of one of its terms.
type clause [][]entry

const (
	maxTerms  = 48  // of a clause over several cells
	maxLetter = 128 // characters that one cell may begin with
)

// A form is the ways to write one cell.
type form struct {
	strings [][]rune // nil if they are too many
	// cut says that some of the strings are only beginnings.
	cut     bool
	longest int // in characters
}

func formOf(c *pattern.Cell) (f form) {
	spellings := c.Spellings
	if lf, cr := pattern.SetOf('\n'), pattern.SetOf('\r'); c.LineEnd {
		spellings = append(slices.Clip(spellings), pattern.Spelling{lf}, pattern.Spelling{cr}, pattern.Spelling{cr, lf})
	}
	listed := true
	for _, spelling := range spellings {
		f.longest = max(f.longest, len(spelling))
		strings := [][]rune{nil}
		for i, set := range spelling {
			if len(strings)*set.Size() > maxLetter || i > 0 && set.Size() > 8 {
				listed, f.cut = listed && i > 0, true
				break
			}
			var more [][]rune
			for r := range set.All() {
				more = append(more, []rune{r})
			}
			strings = product(strings, more)
		}
		f.strings = append(f.strings, strings...)
	}
	slices.SortFunc(f.strings, slices.Compare)
	if f.strings = slices.CompactFunc(f.strings, slices.Equal); !listed || len(f.strings) > maxLetter {
		f.strings = nil
	}
	return f
}

func product(heads, tails [][]rune) (all [][]rune) {
	for _, head := range heads {
		for _, tail := range tails {
			all = append(all, slices.Concat(head, tail))
		}
	}
	return all
}

// rarestFirst orders entries by their kind: pairs of kanji, other pairs, strings,
// and last the single characters, whose lists are long and add little.
func rarestFirst(entries []entry) []entry {
	rank := func(e entry) int { return int(e+entryCount-singleCount) % entryCount }
	slices.SortFunc(entries, func(a, b entry) int { return rank(a) - rank(b) })
	return entries
}

// conditionOf returns the condition for the most telling stretch of cells that
// fits in a block's overlap.
func (t *stringTable) conditionOf(forms []form) (c condition) {
	var best []form
	bestScore := 0
	for from := range forms {
		to, score := from, 0
		for length := 0; to < len(forms) && length+forms[to].longest <= overlap; to++ {
			if length += forms[to].longest; forms[to].strings != nil {
				score += 1 + maxLetter/len(forms[to].strings)
			}
		}
		if score > bestScore {
			best, bestScore = forms[from:to], score
		}
	}
	for from := 0; from < len(best); {
		strings, to := best[from].strings, from+1
		if strings == nil {
			from++
			continue
		}
		for ; to < len(best) && !best[to-1].cut && best[to].strings != nil && len(strings)*len(best[to].strings) <= maxTerms; to++ {
			strings = product(strings, best[to].strings)
		}
		var terms clause
		for _, s := range strings {
			terms = append(terms, rarestFirst(t.appendEntries(nil, s)))
		}
		// The next clause takes up this one's last cell, for the pair across them.
		if c, from = append(c, terms), max(from+1, to-1); to == len(best) {
			break
		}
	}
	return c
}
