// Package filter tries conditions on the fields of records, in stages that
// drop a record, pass it on or change its mark.
package filter

import (
	"errors"
	"fmt"

	"sigma/internal/regex"
)

// MaxStages is the most stages in one pass.
const MaxStages = 256

// A Stage is a condition, and what becomes of the records that meet it or fail it.
type Stage struct {
	Condition        string
	Success, Failure Action
}

// Keeping returns the stage that lets just those through which meet a condition.
func Keeping(condition string) Stage {
	return Stage{Condition: condition, Failure: Action{Drop: true}}
}

// A Program is compiled stages. It is safe for concurrent use.
type Program struct {
	stages  []Stage
	roots   []*node // by stage
	options regex.Options

	fields  []Field // by slot
	regexes []*regex.Regex
}

// Compile reads the conditions. A mistake in one is a *syntax.Error.
func Compile(stages []Stage, options regex.Options) (*Program, error) {
	switch {
	case len(stages) > MaxStages:
		return nil, fmt.Errorf("%d stages are more than the limit of %d", len(stages), MaxStages)
	case options.Exact && options.Fold != 0:
		return nil, errors.New("exact matching and folding exclude each other")
	}
	p := &Program{stages: stages, options: options}
	for i, stage := range stages {
		what := "condition"
		if len(stages) > 1 {
			what = fmt.Sprintf("condition %d", i+1)
		}
		root, err := parseCondition(what, stage.Condition)
		if err == nil {
			err = p.compileRelations(root)
		}
		if err != nil {
			return nil, err
		}
		p.roots = append(p.roots, root)
	}
	return p, nil
}

func (p *Program) compileRelations(n *node) error {
	if n.kind == contains || n.kind == equals {
		re, err := regex.Compile(n.field.what, n.field.text, n.from, n.to, p.options)
		n.slot, p.fields, p.regexes = len(p.fields), append(p.fields, n.field), append(p.regexes, re)
		return err
	}
	for _, operand := range n.operands {
		if err := p.compileRelations(operand); err != nil {
			return err
		}
	}
	return nil
}

// Fields returns the fields that the conditions look at.
func (p *Program) Fields() []Field { return p.fields }

// A judge runs a Program for one goroutine.
type judge struct {
	*Program
	matchers []*regex.Matcher // by slot
	numbers  []int            // by slot, in the present text
}

func (p *Program) newJudge() *judge {
	j := &judge{Program: p}
	for _, re := range p.regexes {
		j.matchers = append(j.matchers, re.NewMatcher())
	}
	return j
}

// passes takes a record through the stages, which may change its mark.
func (j *judge) passes(r *Record) bool {
	for i, root := range j.roots {
		action := &j.stages[i].Failure
		if j.holds(root, r) {
			action = &j.stages[i].Success
		}
		if action.Drop {
			return false
		}
		r.Mark = action.apply(r.Mark)
	}
	return true
}

func (j *judge) holds(n *node, r *Record) bool {
	switch n.kind {
	case anyOf, allOf:
		decisive := n.kind == anyOf
		for _, operand := range n.operands {
			if j.holds(operand, r) == decisive {
				return decisive
			}
		}
		return !decisive
	case not:
		return !j.holds(n.operands[0], r)
	case markIs:
		return r.Mark&n.mask == n.bits
	case markAny:
		return r.Mark&n.mask != 0
	}
	if number := j.numbers[n.slot]; number != AnyField {
		return j.matches(n, r, number)
	}
	for number := range r.NumFields() {
		if j.matches(n, r, number+1) {
			return true
		}
	}
	return false
}

func (j *judge) matches(n *node, r *Record, number int) bool {
	text, shift := r.Field(number)
	if n.kind == equals {
		return j.matchers[n.slot].MatchWhole(r.Encoding, text, shift)
	}
	return j.matchers[n.slot].Match(r.Encoding, text, shift)
}
