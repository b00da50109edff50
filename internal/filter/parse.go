package filter

import (
	"strings"

	"sigma/internal/syntax"
)

// MaxDepth is how deeply brackets and NOTs may nest.
const MaxDepth = 100

type kind uint8

const (
	anyOf    kind = iota // OR
	allOf                // AND
	not                  // of its one operand
	contains             // ~
	equals               // ==
	markIs               // $M & mask == bits
	markAny              // $M | mask
)

// A node is one operator of a condition, or one relation.
type node struct {
	kind     kind
	operands []*node

	field    Field
	from, to int // where the expression stands in the condition
	slot     int // the expression's number in its Program

	mask, bits Mark
}

// A parser reads a condition, a list of fields or a change of mark. It keeps
// its first mistake and then finds only the end of the text.
type parser struct {
	what, text string
	at, depth  int
	err        error
}

func parseCondition(what, text string) (*node, error) {
	p := parser{what: what, text: text}
	root := p.disjunction()
	if p.take(")") {
		p.fail(p.at-1, "this ) closes nothing")
	}
	p.end("expected AND, OR or the end")
	return root, p.err
}

func (p *parser) fail(at int, format string, args ...any) {
	if p.err == nil {
		p.err = syntax.Errorf(p.what, p.text, at, format, args...)
	}
	p.at = len(p.text)
}

// next skips blanks, and returns the offset of what follows them.
func (p *parser) next() int {
	p.at = len(p.text) - len(strings.TrimLeft(p.text[p.at:], " \t\r\n\u3000"))
	return p.at
}

func (p *parser) end(cause string) {
	if p.next() < len(p.text) {
		p.fail(p.at, "%s", cause)
	}
}

func (p *parser) sees(sign string) bool { return strings.HasPrefix(p.text[p.next():], sign) }

func (p *parser) take(sign string) bool {
	found := p.sees(sign)
	if found {
		p.at += len(sign)
	}
	return found
}

// operator takes a sign, or the word for it in any case.
func (p *parser) operator(sign, word string) bool {
	if p.take(sign) {
		return true
	}
	found := strings.EqualFold(leadingName(p.text[p.at:]), word)
	if found {
		p.at += len(word)
	}
	return found
}

func (p *parser) disjunction() *node { return p.series(anyOf, "||", "or", p.conjunction) }
func (p *parser) conjunction() *node { return p.series(allOf, "&&", "and", p.factor) }

func (p *parser) series(k kind, sign, word string, operand func() *node) *node {
	operands := []*node{operand()}
	for p.operator(sign, word) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return &node{kind: k, operands: operands}
}

func negated(n *node) *node { return &node{kind: not, operands: []*node{n}} }

func (p *parser) factor() *node {
	start := p.next()
	if p.depth > MaxDepth {
		p.fail(start, "nested more than %d deep", MaxDepth)
		return new(node)
	}
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.operator("!", "not"):
		return negated(p.factor())
	case p.take("("):
		inner := p.disjunction()
		switch {
		case p.take(")"):
		case p.at == len(p.text):
			p.fail(start, "this ( is never closed")
		default:
			p.fail(p.at, "expected AND, OR or )")
		}
		if p.sees("==") && inner.kind == markIs && inner.bits == inner.mask {
			p.markValue(inner) // ($M & mask) == bits
		}
		return inner
	}
	return p.relation()
}

func (p *parser) relation() *node {
	if !p.sees("$") {
		p.fail(p.at, "expected a field, as in $1 ~ /word/")
	}
	n := &node{kind: contains, field: p.field()}
	if n.field.Number == MarkField {
		return p.markTest()
	}
	start, negative := p.next(), p.take("!")
	switch {
	case p.take("~"):
	case negative && p.take("="), !negative && p.take("=="):
		n.kind = equals
	default:
		p.fail(start, "expected ~, !~, == or !=")
	}
	n.from, n.to = p.expression()
	if negative {
		return negated(n)
	}
	return n
}

// expression finds what stands between two slashes.
func (p *parser) expression() (from, to int) {
	if !p.take("/") {
		p.fail(p.at, "expected an expression between slashes, as in /word/")
		return 0, 0
	}
	from = p.at
	for i := from; i < len(p.text); i++ {
		switch p.text[i] {
		case '\\':
			i++
		case '/':
			p.at = i + 1
			return from, i
		}
	}
	p.fail(from-1, "this / is never closed")
	return 0, 0
}

func (p *parser) markTest() *node {
	n := &node{kind: markIs}
	switch {
	case p.take("&"):
		n.mask = p.mark()
		if n.bits = n.mask; p.sees("==") {
			p.markValue(n)
		}
	case p.take("|"):
		n.kind, n.mask = markAny, p.mark()
	case p.sees("=="):
		n.mask = ^Mark(0)
		p.markValue(n)
	default:
		p.fail(p.at, "expected &, | or == after $M")
	}
	return n
}

func (p *parser) markValue(n *node) {
	p.take("==")
	start := p.next()
	if n.bits = p.mark(); n.bits&^n.mask != 0 {
		p.fail(start, "this has bits outside the mask, so it is never equal")
	}
}
