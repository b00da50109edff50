// Package formula reads the logical formulas of SEARCH and decides which of
// them a record answers.
package formula

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"sigma/internal/syntax"
)

// The limits of one set of formulas.
const (
	MaxDepth = 1000    // of operators and parentheses within each other
	MaxTerms = 4 << 20 // operands and operators, in all formulas together
)

type op uint8

const (
	opConstant op = iota
	opCount       // An
	opAnswer      // Zn
	opNot
	opNegate
	opAny // these three take any number of operands
	opAll
	opSum
	opTimes
	opDivide
	opEqual
	opUnequal
	opLess
	opAtMost
	opGreater
	opAtLeast
)

// A node is an operand or operator. Its operands come before it.
type node struct {
	op          op
	height      uint16
	parent      int32 // for a whole formula, the complement of its number
	left, right int32 // of an operator with one or two operands
	number      int64 // a constant, or the index of a keyword or question
}

type parser struct {
	set        *Set
	what, text string
	at         int
	depth      int
	question   question
	err        error
}

func (p *parser) fail(at int, format string, args ...any) {
	if p.err == nil {
		p.err = syntax.Errorf(p.what, p.text, at, format, args...)
	}
	p.at = len(p.text)
}

// peek returns the character at an offset in half-width upper case, since
// formulas are often typed with a Japanese input method on, and its size.
func (p *parser) peek(at int) (rune, int) {
	r, size := utf8.DecodeRuneInString(p.text[at:])
	if r >= utf8.RuneSelf {
		if narrow := width.LookupRune(r).Narrow(); narrow != 0 {
			r = narrow
		}
	}
	return unicode.ToUpper(r), size
}

func (p *parser) skipBlanks() {
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.text[p.at:], unicode.IsSpace))
}

// accept reads one of the given tokens, if it comes next.
func (p *parser) accept(tokens ...string) bool {
	p.skipBlanks()
tokens:
	for _, token := range tokens {
		at := p.at
		for _, want := range token {
			r, size := p.peek(at)
			if r != want {
				continue tokens
			}
			at += size
		}
		p.at = at
		return true
	}
	return false
}

func (p *parser) add(n node, operands ...int32) int32 {
	if p.err != nil {
		return 0
	}
	nodes := p.set.nodes
	id := int32(len(nodes))
	for _, operand := range operands {
		nodes[operand].parent = id
		n.height = max(n.height, nodes[operand].height+1)
	}
	if len(operands) > 0 {
		n.left, n.right = operands[0], operands[len(operands)-1]
	}
	if n.height > MaxDepth {
		p.fail(p.at, "nested deeper than the limit of %d", MaxDepth)
	} else if id == MaxTerms {
		p.fail(p.at, "the formulas have more than the limit of %d terms", MaxTerms)
	}
	p.set.nodes = append(nodes, n)
	return id
}

func (p *parser) list(o op, operands []int32) int32 {
	if len(operands) == 1 {
		return operands[0]
	}
	return p.add(node{op: o}, operands...)
}

func (p *parser) disjunction() int32 {
	operands := []int32{p.conjunction()}
	for p.accept(",", "||", "|", "OR") {
		operands = append(operands, p.conjunction())
	}
	return p.list(opAny, operands)
}

func (p *parser) conjunction() int32 {
	operands := []int32{p.comparison()}
	for p.accept(".", "&&", "&", "AND") {
		operands = append(operands, p.comparison())
	}
	return p.list(opAll, operands)
}

func (p *parser) comparison() int32 {
	left := p.sum()
	for {
		var o op
		switch {
		case p.accept("<>", "!="):
			o = opUnequal
		case p.accept("<="):
			o = opAtMost
		case p.accept(">="):
			o = opAtLeast
		case p.accept("<"):
			o = opLess
		case p.accept(">"):
			o = opGreater
		case p.accept("==", "="):
			o = opEqual
		default:
			return left
		}
		left = p.add(node{op: o}, left, p.sum())
	}
}

func (p *parser) sum() int32 {
	operands := []int32{p.product()}
	for {
		switch {
		case p.accept("+"):
			operands = append(operands, p.product())
		case p.accept("-", "−"):
			operands = append(operands, p.add(node{op: opNegate}, p.product()))
		default:
			return p.list(opSum, operands)
		}
	}
}

func (p *parser) product() int32 {
	left := p.factor()
	for {
		switch {
		case p.accept("*"):
			left = p.add(node{op: opTimes}, left, p.factor())
		case p.accept("/"):
			left = p.add(node{op: opDivide}, left, p.factor())
		default:
			return left
		}
	}
}

func (p *parser) factor() int32 {
	p.depth++
	defer func() { p.depth-- }()
	p.skipBlanks()
	start := p.at
	switch {
	case p.depth > MaxDepth:
		p.fail(start, "nested deeper than the limit of %d", MaxDepth)
		return 0
	case p.accept("!", "NOT"):
		return p.add(node{op: opNot}, p.factor())
	case p.accept("-", "−"):
		return p.add(node{op: opNegate}, p.factor())
	case p.accept("("):
		inner := p.disjunction()
		if !p.accept(")") {
			p.fail(p.at, "an operator or ) must come here")
		}
		return inner
	case p.accept("A"):
		n := p.number(start)
		if n < 1 || n > int64(p.set.keywords) {
			p.fail(start, "there is no keyword A%d; %s", n, upTo("A", p.set.keywords, "none was given"))
		}
		p.question.counts = true
		return p.add(node{op: opCount, number: n - 1})
	case p.accept("Z"):
		n := p.number(start)
		if earlier := len(p.set.questions); n < 1 || n > int64(earlier) {
			p.fail(start, "Z%d is no earlier formula; %s", n, upTo("Z", earlier, "this is the first"))
		}
		p.question.answers = true
		return p.add(node{op: opAnswer, number: n - 1})
	}
	return p.add(node{op: opConstant, number: p.number(start)})
}

func upTo(letter string, n int, none string) string {
	if n == 0 {
		return none
	}
	return "the last is " + letter + strconv.Itoa(n)
}

// number reads the digits of the operand that begins at start.
func (p *parser) number(start int) int64 {
	var digits []byte
	for r, size := p.peek(p.at); '0' <= r && r <= '9'; r, size = p.peek(p.at) {
		digits, p.at = append(digits, byte(r)), p.at+size
	}
	n, err := strconv.ParseInt(string(digits), 10, 64)
	if len(digits) == 0 {
		p.fail(start, "a keyword such as A1, a formula such as Z1, a number or ( must come here")
	} else if err != nil {
		p.fail(start, "the number is too large")
	}
	return n
}
