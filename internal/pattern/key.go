package pattern

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Unlimited is the Count of a picture such as {kanji+} in a key.
const Unlimited = math.MaxInt32

// A Key is a sort key as written: PATTERN|PATTERN;option;option=value.
type Key struct {
	// Patterns has no member for the whole range. A picture's Count is its most.
	Patterns []Pattern
	Options  []KeyOption
}

// A KeyOption is one option of a key, whose meaning is left to the caller.
type KeyOption struct {
	Name, Value string
	HasValue    bool
	At, ValueAt int // offsets in the key, for errors
}

// ParseKey reads a key. What names it in errors, which are of type *syntax.Error.
func ParseKey(what, text string) (key Key, err error) {
	p := parser{what: what, text: text}
	if text == "" {
		return key, nil
	}
	if err := p.checkText(); err != nil {
		return key, err
	}
	for more := text[0] != ';'; more; more = p.accept("|") {
		start := p.at
		choice, err := p.keyPattern()
		if err != nil {
			return key, err
		}
		if len(choice) == 0 {
			return key, p.errorf(start, `a pattern is missing beside the |; write \| for the character`)
		}
		key.Patterns = append(key.Patterns, choice)
	}
	for p.accept(";") {
		if option := p.keyOption(); option.Name != "" || option.HasValue {
			key.Options = append(key.Options, option)
		}
	}
	return key, nil
}

// keyPattern reads up to the next | or ; that is in no picture.
func (p *parser) keyPattern() (Pattern, error) {
	p.parts = nil
	for p.at < len(p.text) && p.text[p.at] != '|' && p.text[p.at] != ';' {
		start := p.at
		if p.length++; p.length > MaxLength {
			return nil, p.tooLong(start)
		}
		if p.accept("{") {
			part, err := p.keyPicture(start)
			if err != nil {
				return nil, err
			}
			p.endRun()
			p.parts = append(p.parts, part)
			continue
		}
		r, err := p.character("")
		if err != nil {
			return nil, err
		}
		p.run = utf8.AppendRune(p.run, r)
	}
	p.endRun()
	return p.parts, nil
}

func (p *parser) keyPicture(start int) (Part, error) {
	class, err := p.class(start)
	if err != nil {
		return Part{}, err
	}
	part := Part{Class: class, Count: 1}
	if p.accept("+") {
		part.Count = Unlimited
	} else if p.accept(":") {
		from := p.at
		p.at = len(p.text) - len(strings.TrimLeft(p.text[from:], "0123456789"))
		part.Count, err = strconv.Atoi(p.text[from:p.at])
		if err != nil || part.Count < 1 || part.Count > MaxLength {
			return Part{}, p.errorf(from, "the count must be a number from 1 to %d; + is any number", MaxLength)
		}
	}
	if !p.accept("}") {
		return Part{}, p.errorf(p.at, "the picture needs its closing } here")
	}
	return part, nil
}

// keyOption reads up to the next ; that is neither escaped nor in a set.
func (p *parser) keyOption() KeyOption {
	start, inSet := p.at, false
	for p.at < len(p.text) && (inSet || p.text[p.at] != ';') {
		switch {
		case p.accept(`\`):
			p.at = min(p.at+1, len(p.text))
		case p.accept("{["):
			inSet = true
		case p.accept("]"):
			inSet = false
		default:
			p.at++
		}
	}
	name, value, hasValue := strings.Cut(p.text[start:p.at], "=")
	return KeyOption{Name: strings.TrimSpace(name), Value: value, HasValue: hasValue, At: start, ValueAt: p.at - len(value)}
}

// FirstLetter returns the size of the first character of s with its marks.
func FirstLetter(s string) int { return clusterLength(s) }
