// Package replace replaces many patterns at once, in one pass over a text.
//
// Matches are taken leftmost, then longest, and of equally long ones that of the
// later pair. What is written is never read again. Every byte outside a match is
// kept if the output has the text's encoding.
package replace

import (
	"errors"
	"fmt"
	"strconv"

	"sigma/internal/pattern"
	"sigma/internal/records"
)

// MaxPairs is the most pairs that can be applied at once.
const MaxPairs = 2_000_000

// A Pair says that the pattern X is to be replaced by Y, in which pictures
// stand for what those of X matched.
type Pair struct{ X, Y string }

// A Spec is a replacement as the user wrote it.
type Spec struct {
	Pairs   []Pair
	Literal bool // nothing in a pair is special
	Exact   bool // match only the characters as written
}

// A PairError is a mistake in one pair.
type PairError struct {
	Pair int // from 0
	Err  error
}

func (e *PairError) Error() string { return e.Err.Error() }
func (e *PairError) Unwrap() error { return e.Err }

// A Replacer is a compiled Spec. It is safe for concurrent use.
type Replacer struct {
	exact     bool
	machines  records.Machines // of the Xs
	templates []pattern.Template
	layouts   map[int][]letter // of the pairs whose Y has pictures
	reach     int
}

// Compile checks the pairs. A mistake in one is a *PairError, and is shown with
// a caret under its place.
func Compile(spec Spec) (*Replacer, error) {
	switch n := len(spec.Pairs); {
	case n == 0:
		return nil, errors.New("there is no pair to replace")
	case n > MaxPairs:
		return nil, fmt.Errorf("%d pairs are more than the limit of %d", n, MaxPairs)
	}
	r := &Replacer{exact: spec.Exact, layouts: map[int][]letter{}}
	r.machines.Options.Exact = spec.Exact
	parse := pattern.Parse
	if spec.Literal {
		parse = pattern.ParseLiteral
	}
	for i, pair := range spec.Pairs {
		number := ""
		if len(spec.Pairs) > 1 {
			number = strconv.Itoa(i + 1)
		}
		x, err := parse("X"+number, pair.X)
		if err != nil {
			return nil, &PairError{i, err}
		}
		y, err := pattern.ParseTemplate("Y"+number, pair.Y, x.Pictures(), spec.Literal)
		if err != nil {
			return nil, &PairError{i, err}
		}
		r.machines.Patterns, r.templates, r.reach = append(r.machines.Patterns, x), append(r.templates, y), max(r.reach, x.Reach())
		if len(y) > 1 || len(y) == 1 && y[0].Text == "" {
			r.layouts[i] = layoutOf(x, spec.Exact)
		}
	}
	return r, nil
}
