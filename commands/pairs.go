package commands

import (
	"errors"
	"fmt"
	"strings"

	"sigma/replace"
)

// pairParams are the parameters that say what to replace with what.
type pairParams struct {
	spec    replace.Spec
	sources []pairSource // in the order given, since the later of two pairs wins
	ys      []string
	places  []string // by pair: its file and line, if it has them
}

// A pairSource is an X, or a file of pairs.
type pairSource struct{ x, file string }

func (p *pairParams) params() []param {
	source := func(of func(string) pairSource) target {
		return target{
			set:   func(value string) error { p.sources = append(p.sources, of(value)); return nil },
			clear: func() { p.sources = nil },
		}
	}
	return []param{
		{into: source(func(x string) pairSource { return pairSource{x: x} }), flag: "from-text", letter: 'x', required: true, value: "X",
			help: "a pattern to replace", prompt: "X##:=", check: p.checkX, then: p.askY},
		{into: texts(&p.ys), flag: "to-text", letter: 'y', value: "Y", help: "what replaces it; may be empty"},
		{into: source(func(file string) pairSource { return pairSource{file: file} }), flag: "pair-file", letter: 'f', insteadOf: "from-text", value: "FILE",
			help: "a file with X, a tab and Y on each line"},
		{into: toggle(&p.spec.Literal), flag: "fixed-strings", letter: 'F', help: "take the pairs literally"},
		{into: toggle(&p.spec.Exact), flag: "exact", help: "do not match other spellings of a character"},
	}
}

func (p *pairParams) check(x, y string) error {
	_, err := replace.Compile(replace.Spec{Pairs: []replace.Pair{{X: x, Y: y}}, Literal: p.spec.Literal})
	return err
}

func (p *pairParams) checkX(_ *call, x string) error { return p.check(x, "") }

func (p *pairParams) askY(c *call) error {
	return c.ask(fmt.Sprintf("Y%02d:=", len(p.sources)), func(y string) error {
		err := p.check(p.sources[len(p.sources)-1].x, y)
		if err == nil {
			p.ys = append(p.ys, y)
		}
		return err
	})
}

func (p *pairParams) compile(c *call) (*replace.Replacer, error) {
	ys := p.ys
	for _, s := range p.sources {
		switch {
		case s.file != "":
			if err := p.readFile(c, s.file); err != nil {
				return nil, err
			}
		case len(ys) == 0:
			return nil, fmt.Errorf(`-x %s has no -y; -y "" deletes it`, s.x)
		default:
			p.spec.Pairs, p.places, ys = append(p.spec.Pairs, replace.Pair{X: s.x, Y: ys[0]}), append(p.places, ""), ys[1:]
		}
	}
	if len(ys) > 0 {
		return nil, fmt.Errorf("-y %s has no -x", ys[0])
	}
	replacer, err := replace.Compile(p.spec)
	if mistake, ok := errors.AsType[*replace.PairError](err); ok && p.places[mistake.Pair] != "" {
		return nil, fmt.Errorf("%s: %w", p.places[mistake.Pair], err)
	}
	return replacer, err
}

func (p *pairParams) readFile(c *call, file string) error {
	name, err := parseName(file)
	if err != nil {
		return err
	}
	text, err := c.readText(name)
	if err != nil {
		return err
	}
	// Blanks are text here: a blank, a tab and nothing more is a pair.
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	n, warned := 0, false
	quoted := func(s string) bool { return len(s) > 1 && s[0] == '"' && s[len(s)-1] == '"' }
	for line := range strings.SplitSeq(text, "\n") {
		if n++; strings.Trim(line, "\t") == "" || strings.Trim(line, " ") == "" {
			continue
		}
		place := fmt.Sprintf("%s:%d", file, n)
		x, y, found := strings.Cut(line, "\t")
		switch y = strings.TrimRight(y, "\t"); { // a spreadsheet may add empty columns
		case !found:
			return fmt.Errorf("%s: a pair is X, a tab and Y, but this line has no tab", place)
		case strings.Contains(y, "\t"):
			return fmt.Errorf(`%s: a pair is X, a tab and Y, but this line has a third column; write \t for a tab`, place)
		case len(p.spec.Pairs) == replace.MaxPairs:
			return fmt.Errorf("%s: more pairs than the limit of %d", place, replace.MaxPairs)
		}
		if !warned && quoted(x) && quoted(y) {
			warned = true
			c.warn("%s: warning: the quotation marks are part of the pair", place)
		}
		p.spec.Pairs, p.places = append(p.spec.Pairs, replace.Pair{X: x, Y: y}), append(p.places, place)
	}
	return nil
}
