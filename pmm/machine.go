// Package pmm is the pattern matching machine: it finds every occurrence of
// many patterns in one pass over a text, in the text's own encoding.
//
// The machine is an Aho-Corasick automaton that reads four bits at a time. The
// encoding's structure lies at the bottom of every chain of failure links, so a
// match can begin only where a character does. Pictures are ranges on its
// edges, and a state is made only when a text first reaches it. Prefilters
// skip the text in which nothing can begin. docs/machine.md has the design.
package pmm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"sigma/charset"
	"sigma/internal/pattern"
)

// A Pattern is literal text and pictures. Get one from [Parse] or [Literal].
type Pattern = pattern.Pattern

// Parse reads a pattern such as `19{N}{N}年`. An error shows the place of the
// mistake with a caret.
func Parse(text string) (Pattern, error) { return pattern.Parse("pattern", text) }

// Literal returns the pattern for a UTF-8 text in which nothing is special,
// except that LF stands for any line end.
func Literal(text string) Pattern { return pattern.Literal(text) }

// A Fold is a set of differences between characters that matching ignores.
type Fold = pattern.Fold

// ParseFold reads a list such as "case,width". The kinds are case (a, A), width
// (ｶﾞ, ガ), kana (か, カ), accent (ä, a; ß, ss), kanji (國, 国), repeat (こゝ,
// ここ) and all.
func ParseFold(list string) (Fold, error) { return pattern.ParseFold(list) }

// Options say how patterns are compiled.
type Options struct {
	// Encoding is that of the texts to be searched; nil means UTF-8.
	Encoding *charset.Encoding
	// Exact matches only the characters as written: not their other codes,
	// not their composed or decomposed spellings, and whatever mark follows.
	Exact bool
	// Fold cannot be combined with Exact.
	Fold Fold
	// Loose lets matches part a letter from its marks, for a prefilter's sake.
	Loose bool
	// InLines leaves out the matches that would hold a line end.
	InLines bool

	off accelerator // switched off, for tests and benchmarks
}

type accelerator uint8

const (
	prefilter accelerator = 1 << iota
	hashing
	vectors
	interleaving
	givingUp
)

// maxCells bounds the patterns of one machine, in characters all together.
const maxCells = 64 << 20

// A Machine finds a set of patterns. It is safe for concurrent use.
type Machine struct {
	opt   Options
	enc   *charset.Encoding
	reach int
	// inCharacters makes states count a match's length in characters, not
	// bytes. That costs a second look at the text, but a long picture would
	// else need a state for each way to mix codes of different sizes.
	inCharacters bool

	cells []pattern.Cell
	// Folding can give a pattern several sequences of cells. Within the
	// machine each is a pattern of its own.
	spelled []int32 // the cell numbers of all of them, end to end
	ends    []int32 // where each ends in spelled
	owners  []int32 // the pattern, as given, that each spells
	order   []int32 // their numbers, sorted by their cells: an implicit trie
	guards  guards
	filter  *filter // nil if no prefilter would help

	mu       sync.Mutex // guards codes, current and the growth of any table
	codes    codeGraph
	current  *table
	maxWords int // the size at which a table is given up for a new one
	// explodes is set once following all matches at once has taken too many
	// states. From then on the machine follows one beginning at a time.
	explodes atomic.Bool
}

// Compile returns the machine for the patterns, which it numbers from 0. A
// pattern that the encoding cannot hold never matches.
func Compile(patterns []Pattern, opt Options) (*Machine, error) {
	if opt.Exact && opt.Fold != 0 {
		return nil, errors.New("exact matching and folding exclude each other")
	}
	m := &Machine{opt: opt, enc: cmp.Or(opt.Encoding, charset.UTF8)}
	hasMarks := holdsMarks(m.enc)
	speller := pattern.NewSpeller(pattern.Rules{Fold: opt.Fold, Exact: opt.Exact, NoMarks: !hasMarks, InLines: opt.InLines})
	pictures := 0
	for i, p := range patterns {
		if n := p.Length(); n == 0 || n > pattern.MaxLength {
			return nil, fmt.Errorf("pattern %d has %d characters; it must have 1 to %d", i, n, pattern.MaxLength)
		}
		speller.Spell(p, func(cells []int32) {
			m.spelled, m.order = append(m.spelled, cells...), append(m.order, int32(len(m.order)))
			m.ends, m.owners = append(m.ends, int32(len(m.spelled))), append(m.owners, int32(i))
		})
		if len(m.spelled) > maxCells {
			return nil, errors.New("the patterns are longer than the limit of 64 million characters in all")
		}
		pictures += p.Pictures()
		m.reach, m.inCharacters = max(m.reach, p.Reach()), m.inCharacters || p.Pictures() > 6
	}
	m.cells = speller.Cells
	slices.SortFunc(m.order, func(a, b int32) int {
		if c := slices.Compare(m.cellsOf(a), m.cellsOf(b)); c != 0 {
			return c
		}
		return int(a - b)
	})
	m.codes = newCodeGraph(m.enc, m.cells, opt.Exact)
	m.guards = newGuards(m, patterns, !opt.Loose && (hasMarks && !opt.Exact || opt.Fold&pattern.FoldWidth != 0))
	// Literal patterns need at most a few rows for each byte, so only
	// pictures can fill a table.
	m.maxWords = min(2<<20+400*len(m.spelled)+min(4000*pictures, 6<<20), largestTable)
	m.current = newTable(m)
	if opt.off&prefilter == 0 {
		m.filter = planFilter(m)
	}
	return m, nil
}

// Reach is how many bytes must follow the end of a [Window], unless the text
// ends there, for all matches that begin in it to be found.
func (m *Machine) Reach() int { return m.reach }

func (m *Machine) cellsOf(p int32) []int32 {
	if p == 0 {
		return m.spelled[:m.ends[0]]
	}
	return m.spelled[m.ends[p-1]:m.ends[p]]
}

// holdsMarks reports whether texts in enc can have combining marks.
func holdsMarks(enc *charset.Encoding) bool {
	switch enc {
	case charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP, charset.Windows1252:
		return false
	}
	return true
}
