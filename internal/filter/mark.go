package filter

import (
	"strconv"
	"strings"
)

// A Mark is the sixteen bits that go with a record from stage to stage.
type Mark uint16

// An Action is what becomes of a record. The zero Action passes it unchanged.
type Action struct {
	Drop bool
	// Any series of changes comes to clearing some bits and then flipping some.
	clear, flip Mark
}

func (a Action) apply(m Mark) Mark { return m&^a.clear ^ a.flip }

// ParseAction reads drop, pass, or changes of the mark such as clear=0xff,set=2.
func ParseAction(what, text string) (a Action, err error) {
	p := parser{what: what, text: text}
	for more := true; more; more = p.take(",") {
		start := p.next()
		word := leadingName(p.text[start:])
		p.at += len(word)
		switch strings.ToLower(word) {
		case "drop":
			a.Drop = true
		case "pass":
		case "set":
			bits := p.assigned()
			a.clear, a.flip = a.clear|bits, a.flip|bits
		case "clear":
			bits := p.assigned()
			a.clear, a.flip = a.clear|bits, a.flip&^bits
		case "flip":
			a.flip ^= p.assigned()
		case "mark":
			a.clear, a.flip = ^Mark(0), p.assigned()
		default:
			p.fail(start, "expected drop, pass, set=BITS, clear=BITS, flip=BITS or mark=BITS")
		}
	}
	p.end("expected a comma or the end")
	return a, p.err
}

func (p *parser) assigned() Mark {
	if !p.take("=") {
		p.fail(p.at, "expected = and a number")
	}
	return p.mark()
}

// mark reads a number. A leading 0 does not make it octal.
func (p *parser) mark() Mark {
	start := p.next()
	word := strings.ToLower(leadingName(p.text[start:]))
	base := 10
	if strings.HasPrefix(word, "0x") || strings.HasPrefix(word, "0b") {
		base = 0
	}
	n, err := strconv.ParseUint(word, base, 16)
	if err != nil {
		p.fail(start, "expected a number from 0 to 0xffff")
		return 0
	}
	p.at += len(word)
	return Mark(n)
}
