package pattern

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/internal/syntax"
)

// Parse reads a pattern in which "..." is literal, such as a delimiter. What
// names it in errors, which are of type *syntax.Error.
func Parse(what, text string) (Pattern, error) {
	p := parser{what: what, text: text}
	pieces, err := p.pieces()
	if err != nil {
		return nil, err
	}
	return pieces[0], nil
}

// ParseLiteral is Parse for a text in which no character is special.
func ParseLiteral(what, text string) (Pattern, error) {
	p := parser{what: what, text: text}
	if err := p.checkText(); err != nil {
		return nil, err
	}
	if len(text) > MaxLength && utf8.RuneCountInString(text) > MaxLength {
		return nil, p.tooLong(0)
	}
	return Literal(text), nil
}

// ParseKeyword reads a keyword, in which "..." is a gap.
func ParseKeyword(what, text string) (Keyword, error) {
	p := parser{what: what, text: text, gaps: true}
	pieces, err := p.pieces()
	return Keyword{Pieces: pieces, Gapped: p.sawGap}, err
}

type parser struct {
	what, text string
	gaps       bool

	at     int
	length int // characters so far
	sawGap bool
	parts  Pattern
	run    []byte // literal text that is not yet in parts
}

func (p *parser) errorf(at int, format string, args ...any) error {
	return syntax.Errorf(p.what, p.text, at, format, args...)
}

func (p *parser) tooLong(at int) error {
	return p.errorf(at, "longer than the limit of %d characters", MaxLength)
}

func (p *parser) checkText() error {
	if p.text == "" {
		return p.errorf(0, "it is empty")
	}
	for i, r := range p.text {
		if r == utf8.RuneError && !strings.HasPrefix(p.text[i:], "\uFFFD") {
			return p.errorf(i, "byte %02X is not UTF-8", p.text[i])
		}
	}
	return nil
}

func (p *parser) accept(s string) bool {
	if !strings.HasPrefix(p.text[p.at:], s) {
		return false
	}
	p.at += len(s)
	return true
}

func (p *parser) pieces() ([]Pattern, error) {
	if err := p.checkText(); err != nil {
		return nil, err
	}
	var pieces []Pattern
	endPiece := func() {
		if p.endRun(); len(p.parts) > 0 {
			pieces, p.parts = append(pieces, p.parts), nil
		}
	}
	for p.at < len(p.text) {
		start := p.at
		switch {
		case p.gaps && p.accept("..."):
			p.sawGap = true
			endPiece()
		case p.accept("{"):
			part, err := p.picture(start)
			if err != nil {
				return nil, err
			}
			p.endRun()
			p.parts = append(p.parts, part)
			p.length += part.Count
		default:
			r, err := p.character("")
			if err != nil {
				return nil, err
			}
			p.run = utf8.AppendRune(p.run, r)
			p.length++
		}
		if p.length > MaxLength {
			return nil, p.tooLong(start)
		}
	}
	if endPiece(); len(pieces) == 0 {
		return nil, p.errorf(0, `a gap needs text beside it; write \.\.\. for three dots`)
	}
	return pieces, nil
}

func (p *parser) endRun() {
	if len(p.run) > 0 {
		p.parts, p.run = append(p.parts, Part{Text: string(p.run)}), p.run[:0]
	}
}

// character reads a character or an escape. Those in more may be escaped too.
func (p *parser) character(more string) (rune, error) {
	start := p.at
	escaped := p.accept(`\`)
	r, size := utf8.DecodeRuneInString(p.text[p.at:])
	p.at += size
	switch {
	case !escaped:
		return r, nil
	case size == 0:
		return 0, p.errorf(start, `nothing follows the backslash; write \\ for a backslash`)
	case r == 'n':
		return '\n', nil
	case r == 't':
		return '\t', nil
	case r == 'r':
		return '\r', nil
	case strings.ContainsRune(`\{}.$|;`+more, r):
		return r, nil
	}
	return 0, p.errorf(start, `unknown escape; the escapes are \n \t \r \\ \{ \. \$`)
}

// picture reads what follows the brace at start.
func (p *parser) picture(start int) (Part, error) {
	class, err := p.class(start)
	if err != nil {
		return Part{}, err
	}
	part := Part{Class: class, Count: 1}
	if p.accept(":") {
		from := p.at
		for p.at < len(p.text) && '0' <= p.text[p.at] && p.text[p.at] <= '9' {
			p.at++
		}
		part.Count, err = strconv.Atoi(p.text[from:p.at])
		if err != nil || part.Count < 1 || part.Count > MaxLength {
			return Part{}, p.errorf(from, "the count must be a number from 1 to %d", MaxLength)
		}
	}
	if !p.accept("}") {
		return Part{}, p.errorf(p.at, "the picture needs its closing } here")
	}
	return part, nil
}

func (p *parser) class(start int) (*Class, error) {
	from := p.at
	if p.accept("[") {
		return p.set(from)
	}
	if p.accept("/") {
		return nil, p.errorf(start, "a regular expression must be a whole keyword, from {/ to /}")
	}
	end := strings.IndexAny(p.text[from:], ":+}")
	if end < 0 {
		return nil, p.errorf(start, `this { is not closed; write \{ for a brace`)
	}
	p.at += end
	name := p.text[from:p.at]
	set, ok := namedSet(name)
	if !ok {
		return nil, p.errorf(from, `unknown picture %.40q; the pictures are %s, and \{ is a brace`, name, pictureNames)
	}
	return &Class{Name: name, Set: set}, nil
}

// set reads what follows the bracket at start.
func (p *parser) set(start int) (*Class, error) {
	class := &Class{Negated: p.accept("^")}
	for !p.accept("]") {
		if p.at == len(p.text) {
			return nil, p.errorf(start, "this [ is not closed")
		}
		from := p.at
		lo, err := p.member()
		hi := lo
		if rest := p.text[p.at:]; err == nil && len(rest) > 1 && rest[1] != ']' && p.accept("-") {
			hi, err = p.member()
		}
		if err != nil {
			return nil, err
		}
		if hi < lo {
			return nil, p.errorf(from, "the range runs backwards: U+%04X comes after U+%04X", lo, hi)
		}
		class.Set = append(class.Set, [2]rune{lo, hi})
	}
	if len(class.Set) == 0 {
		return nil, p.errorf(start, `the set is empty; write \] for a bracket in it`)
	}
	class.Name, class.Set = p.text[start:p.at], class.Set.tidy()
	return class, nil
}

// member reads one character of a set, which may be typed decomposed.
func (p *parser) member() (rune, error) {
	rest := p.text[p.at:]
	cluster := rest[:clusterLength(rest)]
	if utf8.RuneCountInString(cluster) > 1 {
		if composed := []rune(norm.NFC.String(cluster)); len(composed) == 1 {
			p.at += len(cluster)
			return composed[0], nil
		}
	}
	return p.character("[]^-")
}
