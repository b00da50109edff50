package regex

import (
	"cmp"
	"fmt"
	"math"
	re2 "regexp/syntax"
	"slices"
	"unicode"

	"sigma/internal/pattern"
)

const (
	maxRun     = 24   // characters in a required pattern
	maxProduct = 16   // patterns made by joining choices
	maxChoice  = 2000 // patterns in a list
	maxMembers = 16   // characters in a class worth seeking
	maxLists   = 4
	minBits    = 5 // a list that is met more often than this says saves nothing
)

// A run is a sequence of characters, each from a small set.
type run []pattern.Set

// A choice is some runs, of which a text has at least one.
type choice []run

// facts are what is known of every match of a tree.
type facts struct {
	whole choice   // if not nil, the match is one of these
	parts []choice // otherwise it holds one of each
}

func (f facts) choices() []choice {
	if f.whole != nil {
		return []choice{f.whole}
	}
	return f.parts
}

func required(tree *re2.Regexp, opt Options) (lists [][]pattern.Pattern) {
	for _, c := range ranked(opt.study(tree).choices()) {
		if len(lists) == maxLists || c.bits() < minBits {
			break
		}
		var list []pattern.Pattern
		for _, r := range c {
			list = append(list, r.pattern())
		}
		lists = append(lists, list)
	}
	return lists
}

func (opt Options) study(t *re2.Regexp) facts {
	var subs []facts
	for _, sub := range t.Sub {
		subs = append(subs, opt.study(sub))
	}
	switch t.Op {
	case re2.OpLiteral:
		for i := range t.Rune {
			subs = append(subs, opt.studySet(setOf(t.Rune[i:i+1], t.Flags)))
		}
		return sequence(subs)
	case re2.OpCharClass:
		return opt.studySet(setOf(t.Rune, 0))
	case re2.OpConcat, re2.OpCapture:
		return sequence(subs)
	case re2.OpAlternate:
		return either(subs)
	case re2.OpQuest:
		return either(append(subs, sequence(nil)))
	case re2.OpPlus:
		return facts{parts: subs[0].choices()}
	case re2.OpRepeat:
		least := sequence(slices.Repeat(subs, min(t.Min, maxRun)))
		if t.Min == t.Max && t.Min <= maxRun {
			return least
		}
		return facts{parts: least.choices()}
	case re2.OpStar, re2.OpAnyChar, re2.OpAnyCharNotNL, re2.OpNoMatch:
		return facts{}
	}
	return sequence(nil) // an assertion
}

// studySet leaves out the characters that patterns read by rules of their own.
func (opt Options) studySet(set pattern.Set) facts {
	if n := set.Size(); n == 0 || n > maxMembers {
		return facts{}
	}
	for r := range set.All() {
		repeats := opt.Fold&pattern.FoldRepeat != 0 && (pattern.IsRepeat(r) || r == '／' || r == '＼' || r == '″' || '〱' <= r && r <= '〵')
		widened := opt.Fold&pattern.FoldWidth != 0 && r >= 0x3000 && set.Size() > 1
		if r == '\n' || r == '\r' || r == unicode.MaxRune || unicode.Is(unicode.Cs, r) || opt.Fold.IsMark(r) || repeats || widened {
			return facts{}
		}
	}
	return facts{whole: choice{{set}}}
}

func sequence(subs []facts) facts {
	var parts []choice
	open, whole := choice{nil}, true
	for _, sub := range subs {
		if joined := product(open, sub.whole); joined != nil {
			open = joined
			continue
		}
		parts, whole = append(append(parts, open), sub.parts...), false
		if open = sub.whole; open == nil {
			open = choice{nil}
		}
	}
	if whole {
		return facts{whole: open}
	}
	parts = ranked(append(parts, open))
	return facts{parts: parts[:min(len(parts), maxLists)]}
}

// product returns each run of a followed by each of b, or nil if that is too much.
func product(a, b choice) (joined choice) {
	if nothing := len(a) == 1 && len(a[0]) == 0; !nothing && len(a)*len(b) > maxProduct {
		return nil
	}
	for _, first := range a {
		for _, second := range b {
			if len(first)+len(second) > maxRun {
				return nil
			}
			joined = append(joined, slices.Concat(first, second))
		}
	}
	return joined
}

func either(subs []facts) facts {
	var union choice
	whole := true
	for _, sub := range subs {
		best := ranked(sub.choices())
		if len(best) == 0 || len(union)+len(best[0]) > maxChoice {
			return facts{}
		}
		union, whole = append(union, best[0]...), whole && sub.whole != nil
	}
	if whole {
		return facts{whole: union}
	}
	return facts{parts: []choice{union}}
}

func ranked(choices []choice) []choice {
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.bits(), a.bits()) })
	return choices
}

// bits estimates how rarely a choice is met: once in 2^bits places.
func (c choice) bits() float64 {
	chance := 0.0
	for _, r := range c {
		p := 1.0
		for _, set := range r {
			p *= min(frequency(set[0][0])*float64(set.Size()), 0.5)
		}
		chance += p
	}
	return -math.Log2(chance)
}

// frequency is roughly the share of a character in the texts that use it.
func frequency(r rune) float64 {
	switch {
	case r == ' ':
		return 1.0 / 6
	case 'a' <= r && r <= 'z':
		return 1.0 / 20
	case 'ぁ' <= r && r <= 'ん', r == '、', r == '。':
		return 1.0 / 50
	case r < 0x3400:
		return 1.0 / 128
	}
	return 1.0 / 1024
}

func (r run) pattern() (p pattern.Pattern) {
	for _, set := range r {
		switch last := len(p) - 1; {
		case set.Size() > 1:
			p = append(p, pattern.Part{Class: &pattern.Class{Name: fmt.Sprint(set), Set: set}, Count: 1})
		case last >= 0 && p[last].Class == nil:
			p[last].Text += string(set[0][0])
		default:
			p = append(p, pattern.Part{Text: string(set[0][0])})
		}
	}
	return p
}
