package regex

import (
	re2 "regexp/syntax"
	"slices"
)

// size counts the characters and operators of a tree, with counts written out.
func size(t *re2.Regexp) int {
	if t.Op == re2.OpLiteral {
		return len(t.Rune)
	}
	n := 0
	for _, sub := range t.Sub {
		n += size(sub)
	}
	if t.Op == re2.OpRepeat {
		n *= max(t.Min, t.Max, 1)
	}
	return min(n, MaxSize) + 1
}

func canBeEmpty(t *re2.Regexp) bool {
	switch t.Op {
	case re2.OpNoMatch, re2.OpLiteral, re2.OpCharClass, re2.OpAnyChar, re2.OpAnyCharNotNL:
		return false
	case re2.OpAlternate:
		return slices.ContainsFunc(t.Sub, canBeEmpty)
	case re2.OpConcat, re2.OpCapture, re2.OpPlus, re2.OpRepeat:
		return t.Op == re2.OpRepeat && t.Min == 0 ||
			!slices.ContainsFunc(t.Sub, func(sub *re2.Regexp) bool { return !canBeEmpty(sub) })
	}
	return true
}

// respell rewrites the literals of a tree the way that a text is read.
func (opt Options) respell(t *re2.Regexp) {
	for _, sub := range t.Sub {
		opt.respell(sub)
	}
	if t.Op != re2.OpLiteral {
		return
	}
	var letters []rune
	for rest := t.Rune; len(rest) > 0; {
		n := 1
		for n < len(rest) && n <= maxMarks && opt.isMark(rest[n]) {
			n++
		}
		r, used := opt.compose(rest[:n])
		if r == '\r' && len(rest) > 1 && rest[1] == '\n' {
			r, used = '\n', 2
		}
		letters, rest = append(letters, r), rest[used:]
	}
	t.Rune = letters
}

// reversed returns a tree that matches the same texts read from their ends.
func reversed(t *re2.Regexp) *re2.Regexp {
	r := *t
	r.Sub = make([]*re2.Regexp, len(t.Sub))
	for i, sub := range t.Sub {
		r.Sub[len(t.Sub)-1-i] = reversed(sub)
	}
	switch t.Op {
	case re2.OpLiteral:
		r.Rune = slices.Clone(t.Rune)
		slices.Reverse(r.Rune)
	case re2.OpBeginLine:
		r.Op = re2.OpEndLine
	case re2.OpEndLine:
		r.Op = re2.OpBeginLine
	case re2.OpBeginText:
		r.Op = re2.OpEndText
	case re2.OpEndText:
		r.Op = re2.OpBeginText
	}
	return &r
}
