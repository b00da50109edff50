package layout

import (
	"strconv"
	"strings"

	"sigma/internal/syntax"
)

// what names a Spec in errors.
const what = "layout"

// maxDepth is how deep brackets may nest.
const maxDepth = 32

// A parser reads a Spec.
type parser struct {
	text       string
	at         int
	delimiters []*delimiter // those written alike are one
}

func (p *parser) errorf(at int, format string, args ...any) error {
	return syntax.Errorf(what, p.text, at, format, args...)
}

// peek returns the next byte that is not blank, or 0 at the end.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		if c := p.text[p.at]; !strings.ContainsRune(" \t\r\n", rune(c)) {
			return c
		}
	}
	return 0
}

// group reads elements up to a closing bracket, or to the end if that is 0.
func (p *parser) group(open int, closing byte, depth int) (*node, error) {
	if depth > maxDepth {
		return nil, p.errorf(open, "brackets nest deeper than the limit of %d", maxDepth)
	}
	n := &node{at: open, choice: closing == '}', times: 1}
	for {
		switch c := p.peek(); {
		case p.at == len(p.text) && closing != 0:
			return nil, p.errorf(open, "this bracket has no %c", closing)
		case p.at == len(p.text), c == closing && closing != 0:
			if len(n.parts) == 0 {
				return nil, p.errorf(p.at, "a delimiter such as RS/x/ is missing")
			}
			p.at++
			return n, nil
		case c == ']' || c == '}':
			return nil, p.errorf(p.at, "this %c closes nothing", c)
		}
		part, err := p.element(depth)
		if err != nil {
			return nil, err
		}
		n.parts = append(n.parts, part)
	}
}

// element reads a delimiter or a group, and its repetition.
func (p *parser) element(depth int) (n *node, err error) {
	switch start := p.at; p.text[start] {
	case '[':
		p.at++
		n, err = p.group(start, ']', depth+1)
	case '{':
		p.at++
		n, err = p.group(start, '}', depth+1)
	default:
		n = &node{at: start, times: 1}
		n.delimiter, err = p.delimiter()
	}
	if err != nil {
		return nil, err
	}
	if p.peek() == 'C' {
		return nil, p.errorf(p.at, "a count goes straight after a delimiter's expression, and only once")
	}
	// RS and RE begin with R as well.
	if rest := p.text[p.at:]; !strings.HasPrefix(rest, "R") || strings.HasPrefix(rest, "RS") || strings.HasPrefix(rest, "RE") {
		return n, nil
	}
	at := p.at
	if n.times, err = p.number(maxPlaces); err == nil && n.times == anyNumber && !n.roundConsumes() {
		err = p.errorf(at, "what is repeated here can consume nothing, and would never end")
	}
	return n, err
}

func (p *parser) delimiter() (*delimiter, error) {
	start := p.at
	for p.at < len(p.text) && 'A' <= p.text[p.at] && p.text[p.at] <= 'Z' {
		p.at++
	}
	name := p.text[start:p.at]
	c, ok := classNamed(name)
	if !ok {
		return nil, p.errorf(start, "expected [, { or a class: %s", classNames)
	}
	if p.peek() != '/' {
		return nil, p.errorf(p.at, "%s needs an expression between slashes, as in %[1]s/x/", name)
	}
	from := p.at + 1
	for p.at = from; p.at < len(p.text) && p.text[p.at] != '/'; p.at++ {
		if p.text[p.at] == '\\' {
			p.at++
		}
	}
	if p.at >= len(p.text) {
		return nil, p.errorf(from-1, `this expression has no closing slash; \/ is the character`)
	}
	to := p.at
	p.at++
	d := &delimiter{class: c, id: len(p.delimiters), written: name + p.text[from-1:p.at]}
	if c.role == endsStream && from == to {
		return nil, p.errorf(from, "%s needs something to look for", name)
	}
	if err := p.count(d); err != nil {
		return nil, err
	}
	for _, known := range p.delimiters {
		if known.written == d.written {
			return known, nil
		}
	}
	if len(p.delimiters) == maxDelimiters {
		return nil, p.errorf(start, "there are more different delimiters than the limit of %d", maxDelimiters)
	}
	p.delimiters = append(p.delimiters, d)
	return d, d.setExpression(p.text, from, to)
}

func (p *parser) count(d *delimiter) (err error) {
	if p.peek() != 'C' {
		return nil
	}
	if d.role.ends() {
		return p.errorf(p.at, "only RS, RSM, FS, FSM, FSS and SK can have a count")
	}
	start := p.at
	d.count, err = p.number(MaxSize)
	d.written += p.text[start:p.at]
	return err
}

// number reads C or R and what follows: a number, or * for -1.
func (p *parser) number(most int) (int, error) {
	letter := p.text[p.at]
	p.at++
	if p.peek() == '*' {
		p.at++
		return -1, nil
	}
	start := p.at
	for p.at < len(p.text) && '0' <= p.text[p.at] && p.text[p.at] <= '9' {
		p.at++
	}
	n, err := strconv.Atoi(p.text[start:p.at])
	if err != nil || n < 1 || n > most {
		return 0, p.errorf(start, "%c needs * or a number from 1 to %d", letter, most)
	}
	return n, nil
}
