// Package regex matches RE2 expressions over characters, on a text's own bytes
// in any encoding, with automata whose states are made as the text needs them.
//
// Results are those of Go's regexp on the decoded text, except that:
//   - LF, CRLF and CR are each one character, which \n matches and . does not;
//     \r matches a CR that stands alone;
//   - nothing matches invalid bytes, and shift codes are not there at all;
//   - unless [Options.Exact] is set, JIS and Windows twins match each other, and
//     a letter with marks is read as the one character that they compose. A mark
//     that composes with nothing is a character of its own.
package regex

import (
	"errors"
	re2 "regexp/syntax"
	"strings"

	"sigma/internal/pattern"
	"sigma/internal/syntax"
)

const (
	// MaxLength is the most bytes that an expression may have.
	MaxLength = 20_000
	// MaxSize is the most characters and operators that an expression may have
	// once its counts are written out. No single count may exceed 1000.
	MaxSize = 20_000
)

// Options say which spellings match.
type Options struct {
	// Fold widens each character and class. That cannot cover differences in
	// the number of letters or that depend on a neighbour: ß against ss, accents
	// that compose with nothing, and all of FoldRepeat.
	Fold pattern.Fold
	// Exact admits only the characters as written, whatever Fold says.
	Exact bool
}

// A Regex is a compiled expression. It is safe for concurrent use.
type Regex struct {
	opt               Options
	forward, backward program
	alphabet          alphabet
	required          [][]pattern.Pattern
	prefix            []byte
	matchesEmpty      bool
}

// Compile reads the expression text[from:to], in which \/ is a slash. What names
// the text in errors, which are of type *syntax.Error.
func Compile(what, text string, from, to int, opt Options) (*Regex, error) {
	expr := text[from:to]
	if len(expr) > MaxLength {
		return nil, syntax.Errorf(what, text, from, "a regular expression may have at most %d bytes", MaxLength)
	}
	tree, err := re2.Parse(expr, re2.Perl)
	if err != nil {
		at, cause := explain(expr, err)
		return nil, syntax.Errorf(what, text, from+at, "%s", cause)
	}
	if size(tree) > MaxSize {
		return nil, syntax.Errorf(what, text, from, "a regular expression may stand for at most %d characters and operators", MaxSize)
	}
	if opt.Exact {
		opt.Fold = 0
	}
	opt.respell(tree)
	r := &Regex{opt: opt, required: required(tree, opt), matchesEmpty: canBeEmpty(tree)}
	sets := newSetTable(opt)
	if r.forward, err = newProgram(tree, sets); err == nil {
		r.backward, err = newProgram(reversed(tree), sets)
	}
	if err != nil {
		return nil, syntax.Errorf(what, text, from, "%v", err)
	}
	r.alphabet, r.prefix = newAlphabet(sets.all), r.forward.literalPrefix()
	return r, nil
}

// Required returns lists of short patterns, the most selective list first, or
// nil if none is worth looking for. Every match holds a member of each list, when
// that is sought with the same options and with no regard for marks after it.
// No pattern holds a line end.
func (r *Regex) Required() [][]pattern.Pattern { return r.required }

// MatchesEmpty reports whether a match may be empty, taking anchors as met.
func (r *Regex) MatchesEmpty() bool { return r.matchesEmpty }

// explain places and words an error of the parser, which only quotes the culprit.
func explain(expr string, err error) (at int, cause string) {
	parse, ok := errors.AsType[*re2.Error](err)
	if !ok {
		return 0, err.Error()
	}
	switch parse.Code {
	case re2.ErrMissingParen:
		return len(expr), "a ) is missing"
	case re2.ErrMissingBracket:
		return len(expr) - len(parse.Expr), "this [ is never closed"
	case re2.ErrTrailingBackslash:
		return len(expr) - 1, `nothing follows this \`
	case re2.ErrInvalidRepeatSize:
		cause = "counts must be in order and, nested ones multiplied, at most 1000"
	case re2.ErrMissingRepeatArgument:
		cause = "there is nothing here to repeat"
	case re2.ErrInvalidPerlOp:
		cause = "RE2 has no such group; it lacks look-ahead and look-behind"
	case re2.ErrUnexpectedParen:
		cause, parse.Expr = "this ) closes nothing", ")"
	default:
		cause = parse.Code.String()
	}
	// The culprit may also occur harmlessly: take the first that ends a prefix
	// with the same fault. The tries are bounded because each is a whole parse.
	for try := 0; try < 200 && parse.Expr != ""; try++ {
		i := strings.Index(expr[at:], parse.Expr)
		if i < 0 {
			break
		}
		at += i
		_, err := re2.Parse(expr[:at+len(parse.Expr)], re2.Perl)
		if again, ok := errors.AsType[*re2.Error](err); ok && again.Code == parse.Code {
			return at, cause
		}
		at++
	}
	return 0, cause
}
