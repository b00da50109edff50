package layout

import (
	resyntax "regexp/syntax"
	"slices"
	"strings"

	"sigma/internal/pattern"
	"sigma/internal/regex"
	"sigma/internal/syntax"
)

// A role is what a delimiter does. Of two that match the same bytes, the
// earlier role wins.
type role uint8

const (
	endsStream role = iota
	endsRecord
	startsRecord
	endsField
	startsField
	skips
)

// A class is the kind of a delimiter.
type class struct {
	role    role
	visible bool // the delimiter itself is matched against
	hides   bool // its field is not
}

const classNames = "RS RSM RE REM FS FSM FSS FE FEM FES SK SE SEM"

func classNamed(name string) (c class, ok bool) {
	if !slices.Contains(strings.Fields(classNames), name) {
		return c, false
	}
	roles := map[string]role{"RS": startsRecord, "RE": endsRecord, "FS": startsField, "FE": endsField, "SK": skips, "SE": endsStream}
	return class{role: roles[name[:2]], visible: name[2:] == "M", hides: name[2:] == "S"}, true
}

// ends reports whether the role closes what lies before the delimiter.
func (r role) ends() bool { return r == endsRecord || r == endsField || r == endsStream }

// countInText is the count of C*.
const countInText = -1

// A delimiter is a class, an expression and perhaps a count.
type delimiter struct {
	class
	id        int          // its index in the program
	written   string       // as in RS/x/C4
	regex     *regex.Regex // nil for //, which matches at once
	sign      byte         // the ASCII sign that is all of the expression, or 0
	lineStart bool         // it began with ^
	count     int          // bytes, countInText, or 0 for none
}

// setExpression compiles spec[from:to].
func (d *delimiter) setExpression(spec string, from, to int) (err error) {
	if from == to {
		return nil
	}
	// An expression sees only the text after the last cut, so it cannot judge
	// what goes before. The cutter does that itself for a leading ^.
	if tree, err := resyntax.Parse(spec[from:to], resyntax.Perl); err == nil {
		if spec[from] == '^' && tree.Op == resyntax.OpConcat && tree.Sub[0].Op == resyntax.OpBeginText {
			d.lineStart, tree.Sub = true, tree.Sub[1:]
			from++
		}
		if tree.Op == resyntax.OpLiteral && len(tree.Rune) == 1 {
			d.sign = singleByte(pattern.Literal(string(tree.Rune)))
		}
		if hasAnchor(tree) {
			return syntax.Errorf(what, spec, from, `a delimiter can have no anchor but one ^ before all the rest; write \n for a line end`)
		}
	}
	if d.regex, err = regex.Compile(what, spec, from, to, regex.Options{}); err != nil {
		return err
	}
	if d.regex.MatchesEmpty() {
		return syntax.Errorf(what, spec, from, "this can match without consuming anything; write // for a cut that takes no text")
	}
	return nil
}

func hasAnchor(tree *resyntax.Regexp) bool {
	switch tree.Op {
	case resyntax.OpBeginLine, resyntax.OpEndLine, resyntax.OpBeginText, resyntax.OpEndText, resyntax.OpWordBoundary, resyntax.OpNoWordBoundary:
		return true
	}
	return slices.ContainsFunc(tree.Sub, hasAnchor)
}

// anyNumber is the repetition of R*.
const anyNumber = -1

// A node is a delimiter, a sequence or a choice, perhaps repeated.
type node struct {
	at        int // in the Spec
	delimiter *delimiter
	parts     []*node
	choice    bool
	times     int // 1 or more, or anyNumber
}

// consumes reports whether every way through the node takes at least a byte.
func (n *node) consumes() bool { return !n.optional() && n.roundConsumes() }

// optional reports whether the node may be left out. A record does not go wrong
// by having nothing to skip.
func (n *node) optional() bool { return n.times == anyNumber && n.only(skips) }

// roundConsumes is consumes for one round of the node's repetition.
func (n *node) roundConsumes() bool {
	switch d := n.delimiter; {
	case d != nil:
		return d.role != endsStream && (d.regex != nil || d.count != 0)
	case n.choice:
		return !slices.ContainsFunc(n.parts, func(p *node) bool { return !p.consumes() && !p.only(endsStream) }) && !n.only(endsStream)
	}
	return slices.ContainsFunc(n.parts, (*node).consumes)
}

// only reports whether all the delimiters in the node have a role.
func (n *node) only(r role) bool {
	if n.delimiter != nil {
		return n.delimiter.role == r
	}
	return !slices.ContainsFunc(n.parts, func(p *node) bool { return !p.only(r) })
}
