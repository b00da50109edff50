package regex

import (
	"slices"

	"sigma/internal/pattern"
)

// A class is a set of characters that an expression does not tell apart.
type class uint16

const (
	unseen     class = iota // in a table of codes: read this one the slow way
	edge                    // beyond either end of the text
	invalid                 // bytes that are no character
	firstClass              // the first that has characters
)

// An alphabet sorts all characters into classes.
type alphabet struct {
	starts  []rune  // of the intervals that no set cuts
	classes []class // of each interval
	samples []rune  // a member of each class; negative if it has none
}

func newAlphabet(sets []pattern.Set) alphabet {
	a := alphabet{starts: []rune{0}, samples: slices.Repeat([]rune{-1}, int(firstClass))}
	for _, set := range sets {
		for _, span := range set {
			a.starts = append(a.starts, span[0], span[1]+1)
		}
	}
	slices.Sort(a.starts)
	a.starts = slices.Compact(a.starts)

	// Each set moves the intervals that it covers to new groups.
	groups, count := make([]int, len(a.starts)), 0
	for _, set := range sets {
		moved := map[int]int{}
		for _, span := range set {
			for i, _ := slices.BinarySearch(a.starts, span[0]); a.starts[i] <= span[1]; i++ {
				if moved[groups[i]] == 0 {
					count++
					moved[groups[i]] = count
				}
				groups[i] = moved[groups[i]]
			}
		}
	}
	numbers := map[int]class{}
	for i, group := range groups {
		if numbers[group] == unseen {
			numbers[group] = class(len(a.samples))
			a.samples = append(a.samples, a.starts[i])
		}
		a.classes = append(a.classes, numbers[group])
	}
	return a
}

func (a *alphabet) classOf(r rune) class {
	if r < 0 {
		return invalid
	}
	i, found := slices.BinarySearch(a.starts, r)
	if !found {
		i--
	}
	return a.classes[i]
}
