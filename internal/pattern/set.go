package pattern

import (
	"iter"
	"slices"
	"unicode"
)

// A Set is a set of characters: inclusive ranges, in order, with gaps between.
type Set [][2]rune

// SetOf returns the set of the given characters.
func SetOf(runes ...rune) Set {
	s := make(Set, len(runes))
	for i, r := range runes {
		s[i] = [2]rune{r, r}
	}
	return s.tidy()
}

func tableSet(tables ...*unicode.RangeTable) Set {
	var s Set
	add := func(lo, hi, stride rune) {
		if stride == 1 {
			s = append(s, [2]rune{lo, hi})
			return
		}
		for r := lo; r <= hi; r += stride {
			s = append(s, [2]rune{r, r})
		}
	}
	for _, t := range tables {
		for _, r := range t.R16 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
		for _, r := range t.R32 {
			add(rune(r.Lo), rune(r.Hi), rune(r.Stride))
		}
	}
	return s.tidy()
}

// tidy sorts and joins the ranges, in place.
func (s Set) tidy() Set {
	slices.SortFunc(s, func(a, b [2]rune) int { return int(a[0] - b[0]) })
	out := s[:0]
	for _, r := range s {
		if n := len(out); n > 0 && r[0] <= out[n-1][1]+1 {
			out[n-1][1] = max(out[n-1][1], r[1])
		} else {
			out = append(out, r)
		}
	}
	return out
}

// Has reports whether r is in the set.
func (s Set) Has(r rune) bool {
	lo, hi := 0, len(s)
	for lo < hi {
		if mid := (lo + hi) / 2; s[mid][1] < r {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo < len(s) && s[lo][0] <= r
}

// Size returns the number of characters in the set.
func (s Set) Size() int {
	n := 0
	for _, r := range s {
		n += int(r[1]-r[0]) + 1
	}
	return n
}

// All yields the characters in order.
func (s Set) All() iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for _, span := range s {
			for r := span[0]; r <= span[1]; r++ {
				if !yield(r) {
					return
				}
			}
		}
	}
}

// Union returns the characters that are in either set.
func (s Set) Union(t Set) Set { return slices.Concat(s, t).tidy() }

// Without returns the characters of s that are not in t.
func (s Set) Without(t Set) Set { return s.Complement().Union(t).Complement() }

// Complement returns every character that is not in the set.
func (s Set) Complement() Set {
	var out Set
	next := rune(0)
	for _, r := range s {
		if r[0] > next {
			out = append(out, [2]rune{next, r[0] - 1})
		}
		next = r[1] + 1
	}
	if next <= unicode.MaxRune {
		out = append(out, [2]rune{next, unicode.MaxRune})
	}
	return out
}
