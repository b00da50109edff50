package search

import (
	"slices"

	"sigma/internal/pattern"
	"sigma/internal/records"
)

// Anchors is for an index. It returns patterns of which a record must hold one to
// change the result, choosing the lightest, or false if there are none. A weight
// of -1 says that a pattern cannot be used. With tally, every occurrence counts.
func (q *Query) Anchors(tally bool, weigh func(pattern.Pattern) int) (anchors []pattern.Pattern, ok bool) {
	if q.hitless {
		return nil, false
	}
	lightest := map[int]pattern.Pattern{}
	weighKeyword := func(keyword int) int {
		least := -1
		for _, p := range q.piecesOf(keyword) {
			if weight := weigh(p); weight >= 0 && (least < 0 || weight < least) {
				least, lightest[keyword] = weight, p
			}
		}
		return least
	}
	if q.formulas != nil && !tally {
		needed, ok := q.formulas.Needs(weighKeyword)
		for _, keyword := range needed {
			anchors = append(anchors, lightest[keyword])
		}
		return anchors, ok
	}
	for keyword := range q.keywords {
		if weighKeyword(keyword) < 0 {
			return nil, false
		}
		anchors = append(anchors, lightest[keyword])
	}
	return anchors, true
}

// piecesOf returns patterns that every occurrence of a keyword holds.
func (q *Query) piecesOf(keyword int) []pattern.Pattern {
	first, _ := slices.BinarySearchFunc(q.pieces, keyword, func(p piece, keyword int) int { return int(p.keyword) - keyword })
	end := first
	for end < len(q.pieces) && int(q.pieces[end].keyword) == keyword {
		end++
	}
	return q.patterns[first:end]
}

// Narrowing is for an index. It returns the rules by which the anchors match, and
// what finds the records around them.
func (q *Query) Narrowing() (pattern.Rules, *records.Widener) {
	return pattern.Rules{Fold: q.fold, Exact: q.exact}, records.NewWidener(q.delimiters[:q.recordDelimiters], q.exact)
}
