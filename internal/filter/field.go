package filter

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"sigma/internal/layout"
	"sigma/internal/syntax"
)

// The numbers of what is not one of a record's fields, which count from 1.
const (
	WholeRecord = -iota // $0
	AnyField            // $A
	MarkField           // $M
	NamedField          // $name, until a header gives its number
)

const maxField = 1 << 20

// A Field is what follows a $.
type Field struct {
	Number int
	Name   string // as written, without the $ and any braces

	what, text string // where it was written, for the caret
	at         int
}

// ParseFields reads a list such as $2,$1.
func ParseFields(what, text string) ([]Field, error) {
	p := parser{what: what, text: text}
	var fields []Field
	for more := true; more; more = p.take(",") {
		f := p.field()
		if f.Number == AnyField {
			p.fail(f.at, "$A is no one field; $0 is the whole record")
		}
		fields = append(fields, f)
	}
	p.end("expected a comma or the end")
	return fields, p.err
}

func leadingName(s string) string {
	return s[:len(s)-len(strings.TrimLeftFunc(s, func(r rune) bool {
		return r == '_' || unicode.In(r, unicode.L, unicode.M, unicode.N)
	}))]
}

func (p *parser) field() Field {
	f := Field{Number: NamedField, what: p.what, text: p.text, at: p.next()}
	if !p.take("$") {
		p.fail(f.at, "expected a field, such as $1")
	}
	if p.take("{") {
		name, _, closed := strings.Cut(p.text[p.at:], "}")
		if !closed {
			p.fail(p.at-1, "this { is never closed")
			return f
		}
		f.Name, p.at = name, p.at+len(name)+1
		return f
	}
	f.Name = leadingName(p.text[p.at:])
	p.at += len(f.Name)
	switch {
	case f.Name == "":
		p.fail(f.at, "expected a number, a name, A or M after $")
	case f.Name == "A" || f.Name == "a":
		f.Number = AnyField
	case f.Name == "M" || f.Name == "m":
		f.Number = MarkField
	case strings.Trim(f.Name, "0123456789") == "":
		if f.Number, _ = strconv.Atoi(f.Name); f.Number > maxField {
			p.fail(f.at, "fields are numbered up to %d", maxField)
		}
	}
	return f
}

// Numbers returns the numbers of fields in a text with a header, or with none.
func Numbers(fields []Field, header *layout.Header) (numbers []int, err error) {
	var names []string
	if header != nil {
		names = header.Names
	}
	numbers = make([]int, len(fields))
	for i, f := range fields {
		if numbers[i], err = f.numberIn(names); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// numberIn lets case and the blanks around a name count only where they tell
// two columns apart.
func (f Field) numberIn(header []string) (int, error) {
	if f.Number != NamedField {
		return f.Number, nil
	}
	if len(header) == 0 {
		return 0, f.mistake("only a CSV's header gives names to fields; use --csv, or a number")
	}
	exact := func(name string) bool { return name == f.Name }
	loose := func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), f.Name) }
	for _, fits := range []func(string) bool{exact, loose} {
		i := slices.IndexFunc(header, fits)
		if i >= 0 && slices.ContainsFunc(header[i+1:], fits) {
			return 0, f.mistake("several columns have this name; use a number")
		}
		if i >= 0 {
			return i + 1, nil
		}
	}
	if len(header) == 1 {
		return 0, f.mistake(fmt.Sprintf("the first row has just the column %q; is it the header, and is --separator right?", header[0]))
	}
	return 0, f.mistake("no column has this name; the header has " + strings.Join(header, ", "))
}

func (f Field) mistake(cause string) error { return syntax.Errorf(f.what, f.text, f.at, "%s", cause) }
