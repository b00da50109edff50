// Package where reads and tests the conditions that select files by their metadata.
package where

import (
	"math/big"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"sigma/internal/syntax"
)

// A Condition is FIELD OPERATOR VALUE.
type Condition struct {
	Field string // as typed

	op, value string
	number    *big.Rat // the value, if it is one; exact, since identifiers can be long
}

// signs are the characters of operators. A Japanese keyboard gives the wide ones.
const signs = "=~<>!＝～〜＜＞！"

// Parse reads a condition. Blanks around the field and the value do not count.
func Parse(text string) (Condition, error) {
	mistake := func(at int, cause string) (Condition, error) {
		return Condition{}, syntax.Errorf("condition", text, at, "%s", cause)
	}
	at := strings.IndexAny(text, signs)
	if at < 0 {
		return mistake(len(text), "expected one of = != ~ < <= > >=, and a value")
	}
	c := Condition{Field: clean(text[:at])}
	if c.Field == "" {
		return mistake(at, "expected the name of a field, such as author")
	}
	end := at
	for i, r := range text[at:] {
		// Only = can be an operator's second sign, so that a value may begin with 〜.
		if i > 0 && r != '=' && r != '＝' && !strings.ContainsRune("~<>", r) {
			break
		}
		end = at + i + len(string(r))
	}
	c.op, c.value = narrow(text[at:end]), clean(text[end:])
	switch c.op {
	case "=", "!=":
	case "~", "<", "<=", ">", ">=":
		if c.value == "" {
			return mistake(len(text), "expected a value")
		}
	default:
		return mistake(at, "unknown operator; there are = != ~ < <= > >=")
	}
	if number, rest := cutNumber(c.value); rest == "" {
		c.number = number
	}
	return c, nil
}

// String spells the condition so that Parse reads it again.
func (c Condition) String() string { return c.Field + " " + c.op + " " + c.value }

// Names reports whether the condition is about this field. Case does not count.
func (c Condition) Names(field string) bool { return strings.EqualFold(c.Field, clean(field)) }

// Holds tests a field's value, which is "" for a file without the field.
func (c Condition) Holds(value string) bool {
	value = clean(value)
	order := strings.Compare(value, c.value)
	switch c.op {
	case "~":
		return strings.Contains(strings.ToLower(value), strings.ToLower(c.value))
	case "=", "!=":
		if c.number != nil {
			if number, rest := cutNumber(value); number != nil && rest == "" {
				order = number.Cmp(c.number)
			}
		}
		return (order == 0) == (c.op == "=")
	}
	if c.number != nil {
		// 1905-01-01 and 1905年 are in 1905, and "unknown" is neither early nor late.
		number, _ := cutNumber(value)
		if number == nil {
			return false
		}
		order = number.Cmp(c.number)
	}
	switch {
	case value == "":
		return false
	case order == 0:
		return strings.HasSuffix(c.op, "=")
	}
	return (order < 0) == (c.op[0] == '<')
}

// cutNumber splits off the decimal number that s begins with, or returns nil.
func cutNumber(s string) (number *big.Rat, rest string) {
	s = narrow(s)
	const digits = "0123456789"
	unsigned := s
	if s != "" && (s[0] == '-' || s[0] == '+') {
		unsigned = s[1:]
	}
	if rest = strings.TrimLeft(unsigned, digits); rest == unsigned {
		return nil, s
	}
	if fraction, ok := strings.CutPrefix(rest, "."); ok && strings.IndexAny(fraction, digits) == 0 {
		rest = strings.TrimLeft(fraction, digits)
	}
	number, _ = new(big.Rat).SetString(s[:len(s)-len(rest)])
	return number, rest
}

func clean(s string) string { return norm.NFC.String(strings.TrimFunc(s, unicode.IsSpace)) }

func narrow(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '〜':
			return '~'
		case '！' <= r && r <= '～':
			return r - '！' + '!'
		}
		return r
	}, s)
}
