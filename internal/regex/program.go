package regex

import (
	"encoding/binary"
	re2 "regexp/syntax"
	"unicode"

	"sigma/internal/pattern"
)

// A program is a nondeterministic automaton.
type program struct {
	*re2.Prog
	sets     []pattern.Set // what each instruction consumes, if anything
	asserts  re2.EmptyOp   // all the assertions that it makes
	anchored bool          // matches begin only where the text does
}

func newProgram(tree *re2.Regexp, table *setTable) (program, error) {
	prog, err := re2.Compile(tree.Simplify())
	if err != nil {
		return program{}, err
	}
	p := program{Prog: prog, sets: make([]pattern.Set, len(prog.Inst)), anchored: prog.StartCond()&re2.EmptyBeginText != 0}
	for pc, inst := range prog.Inst {
		switch inst.Op {
		case re2.InstEmptyWidth:
			p.asserts |= re2.EmptyOp(inst.Arg)
		case re2.InstRune, re2.InstRune1, re2.InstRuneAny, re2.InstRuneAnyNotNL:
			p.sets[pc] = table.members(inst.Rune, re2.Flags(inst.Arg))
		}
	}
	if p.asserts&(re2.EmptyWordBoundary|re2.EmptyNoWordBoundary) != 0 {
		table.all = append(table.all, pattern.Set{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}})
	}
	return p, nil
}

// A setTable widens each distinct set of an expression once.
type setTable struct {
	rules pattern.Rules
	known map[string]pattern.Set
	all   []pattern.Set // the sets that the alphabet must tell apart
	key   []byte
}

func newSetTable(opt Options) *setTable {
	return &setTable{
		rules: pattern.Rules{Fold: opt.Fold, Exact: opt.Exact},
		known: map[string]pattern.Set{},
		all:   []pattern.Set{pattern.SetOf('\n'), pattern.SetOf('\r')},
	}
}

// members returns what matches a character, or ranges, as the parser has them.
func (t *setTable) members(runes []rune, flags re2.Flags) pattern.Set {
	t.key = append(t.key[:0], byte(flags&re2.FoldCase))
	for _, r := range runes {
		t.key = binary.AppendUvarint(t.key, uint64(r))
	}
	set, ok := t.known[string(t.key)]
	if !ok {
		class := pattern.Class{Set: setOf(runes, flags)}
		// The parser has already complemented a negated class, but only such
		// a class reaches the last code point.
		if class.Set.Has(unicode.MaxRune) {
			class = pattern.Class{Set: class.Set.Complement(), Negated: true}
		}
		set = t.rules.Members(&class)
		t.known[string(t.key)], t.all = set, append(t.all, set)
	}
	return set
}

// setOf converts one character, or the bounds of ranges, to a set.
func setOf(runes []rune, flags re2.Flags) (set pattern.Set) {
	if len(runes) == 1 {
		cases := []rune{runes[0]}
		for r := unicode.SimpleFold(runes[0]); flags&re2.FoldCase != 0 && r != runes[0]; r = unicode.SimpleFold(r) {
			cases = append(cases, r)
		}
		return pattern.SetOf(cases...)
	}
	for i := 0; i < len(runes); i += 2 {
		set = append(set, [2]rune{runes[i], runes[i+1]})
	}
	return set
}
