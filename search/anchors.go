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
	lightest := map[int][]pattern.Pattern{}
	weighKeyword := func(keyword int) int {
		least := -1
		for _, choice := range q.choicesFor(keyword) {
			sum := 0
			for _, p := range choice {
				weight := weigh(p)
				if sum += weight; weight < 0 {
					sum = -1
					break
				}
			}
			if sum >= 0 && (least < 0 || sum < least) {
				least, lightest[keyword] = sum, choice
			}
		}
		return least
	}
	if q.formulas != nil && !tally {
		needed, ok := q.formulas.Needs(weighKeyword)
		for _, keyword := range needed {
			anchors = append(anchors, lightest[keyword]...)
		}
		return anchors, ok
	}
	for keyword := range q.keywords {
		if weighKeyword(keyword) < 0 {
			return nil, false
		}
		anchors = append(anchors, lightest[keyword]...)
	}
	return anchors, true
}

// choicesFor returns lists of patterns such that every occurrence of a keyword
// holds one of each list.
func (q *Query) choicesFor(keyword int) (choices [][]pattern.Pattern) {
	if i, ok := slices.BinarySearchFunc(q.regexes, keyword, func(r regexKeyword, keyword int) int { return r.keyword - keyword }); ok {
		return q.regexes[i].Required()
	}
	i, _ := slices.BinarySearchFunc(q.pieces, keyword, func(p piece, keyword int) int { return int(p.keyword) - keyword })
	for ; i < len(q.pieces) && int(q.pieces[i].keyword) == keyword; i++ {
		choices = append(choices, q.patterns[i:i+1])
	}
	return choices
}

// Narrowing is for an index. It returns the rules by which the anchors match, and
// what finds the records around them.
func (q *Query) Narrowing() (pattern.Rules, *records.Widener) {
	return pattern.Rules{Fold: q.fold, Exact: q.exact}, records.NewWidener(q.delimiters[:q.recordDelimiters], q.exact)
}
