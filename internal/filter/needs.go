package filter

import (
	"sigma/internal/pattern"
)

// A need is patterns of which a record must hold one. It is unknown if empty.
type need struct {
	patterns []pattern.Pattern
	weight   int
}

func (n need) lighter(other need) need {
	if len(n.patterns) == 0 || len(other.patterns) > 0 && other.weight < n.weight {
		return other
	}
	return n
}

// Anchors returns patterns of which every sound record that passes holds one,
// as light as can be, or false if there are none. A weight of -1 means that a
// pattern cannot be used.
func (p *Program) Anchors(weigh func(pattern.Pattern) int) ([]pattern.Pattern, bool) {
	var best need
	for i, stage := range p.stages {
		if stage.Failure.Drop || stage.Success.Drop {
			best = best.lighter(p.needs(p.roots[i], stage.Failure.Drop, weigh))
		}
	}
	return best.patterns, len(best.patterns) > 0
}

// needs returns what a record must hold for n to have the given outcome.
func (p *Program) needs(n *node, outcome bool, weigh func(pattern.Pattern) int) (result need) {
	switch n.kind {
	case not:
		return p.needs(n.operands[0], !outcome, weigh)
	case contains, equals:
		if outcome {
			for _, patterns := range p.regexes[n.slot].Required() {
				result = result.lighter(weighed(patterns, weigh))
			}
		}
	case anyOf, allOf:
		everyOperand := (n.kind == allOf) == outcome
		for _, operand := range n.operands {
			switch part := p.needs(operand, outcome, weigh); {
			case everyOperand:
				result = result.lighter(part)
			case len(part.patterns) == 0:
				return need{}
			default:
				result = need{append(result.patterns, part.patterns...), result.weight + part.weight}
			}
		}
	}
	return result
}

func weighed(patterns []pattern.Pattern, weigh func(pattern.Pattern) int) need {
	n := need{patterns: patterns}
	for _, p := range patterns {
		weight := weigh(p)
		if weight < 0 {
			return need{}
		}
		n.weight += weight
	}
	return n
}

// likelihood guesses how often a pattern occurs, without an index to ask. One
// ASCII character is too common to be worth a scan.
func likelihood(p pattern.Pattern) int {
	size := 0
	for _, part := range p {
		size += len(part.Text)
	}
	if size < 2 {
		return -1
	}
	return 1 << (12 - min(size, 12))
}
