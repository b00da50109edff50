// Package search answers many questions about the records of texts in one pass.
//
// A record is a non-empty stretch between record delimiters, and item
// delimiters cut it into items. Keywords are counted in each item, and formulas
// over the counts decide which questions a record answers. Texts are searched
// in their own encodings, on all cores, in memory that does not grow with them.
package search

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"sigma/charset"
	"sigma/internal/formula"
	"sigma/internal/pattern"
	"sigma/internal/regex"
	"sigma/pmm"
)

// The limits of a query.
const (
	MaxKeywords   = 2_000_000
	MaxQuestions  = 10_000
	MaxDelimiters = 1_000
)

// A Spec is a search as the user wrote it.
type Spec struct {
	Keywords []string
	// Regexes numbers, from 0, the keywords that are regular expressions as they
	// stand. Others can be written as {/expression/}.
	Regexes []int
	// Formulas are the questions. With none, the one question is "any keyword".
	Formulas []string
	// Delimiters end records; the default is a line end.
	Delimiters     []string
	ItemDelimiters []string

	Literal bool // nothing in a keyword is special
	Exact   bool // match only the characters as written
	// Fold is the differences that keywords ignore. Delimiters ignore none.
	Fold pmm.Fold
}

// A Query is a compiled search. It is safe for concurrent use.
type Query struct {
	exact      bool
	fold       pmm.Fold
	keywords   int
	patterns   []pattern.Pattern // the pieces of all keywords
	pieces     []piece           // what each of them belongs to
	gapped     int               // how many keywords have gaps
	regexes    []regexKeyword
	everywhere []int        // those with no literal, which are run on every item
	formulas   *formula.Set // nil for "any keyword"

	delimiters       []pattern.Pattern // those of records, then those of items
	recordDelimiters int
	// byLines says that records are lines and only those with a hit matter,
	// so line ends need be looked for only around hits.
	byLines bool
	inLines bool // no record holds a line end
	hitless bool // a record with no hit can answer a question

	keywordReach, delimiterReach int

	locators sync.Pool // of workers for Occurrences

	mu       sync.Mutex
	machines map[*charset.Encoding]*machines
}

// A piece is a keyword, or a part of one between gaps.
type piece struct {
	keyword int32
	gap     int32 // the keyword's number among those with gaps, or -1
	index   int32 // among the keyword's pieces
	blank   rune  // which it may share with the piece before
	last    bool
	wakes   int32 // if it is a literal of an expression: that one's number, plus 1
}

// machines are a query's patterns, compiled for one encoding.
type machines struct {
	keywords, delimiters *pmm.Machine
}

// Compile checks a search. A mistake in a pattern or formula is shown with a
// caret under its place.
func Compile(spec Spec) (*Query, error) {
	switch {
	case len(spec.Keywords) == 0:
		return nil, errors.New("there is no keyword")
	case spec.Exact && spec.Fold != 0:
		return nil, errors.New("exact matching and folding exclude each other")
	case len(spec.Keywords) > MaxKeywords:
		return nil, fmt.Errorf("%d keywords are more than the limit of %d", len(spec.Keywords), MaxKeywords)
	case len(spec.Formulas) > MaxQuestions:
		return nil, fmt.Errorf("%d formulas are more than the limit of %d", len(spec.Formulas), MaxQuestions)
	case len(spec.Delimiters)+len(spec.ItemDelimiters) > MaxDelimiters:
		return nil, fmt.Errorf("there are more delimiters than the limit of %d", MaxDelimiters)
	}
	q := &Query{exact: spec.Exact, fold: spec.Fold, keywords: len(spec.Keywords), machines: map[*charset.Encoding]*machines{}}
	if err := q.addDelimiters(spec); err != nil {
		return nil, err
	}
	for i, text := range spec.Keywords {
		what := "keyword A" + strconv.Itoa(i+1)
		re, err := compileRegex(what, text, slices.Contains(spec.Regexes, i), spec.Literal, regex.Options{Fold: spec.Fold, Exact: spec.Exact})
		if err != nil {
			return nil, err
		} else if re != nil {
			q.addRegex(i, re)
			continue
		}
		keyword, err := parseKeyword(what, text, spec.Literal)
		if err != nil {
			return nil, err
		}
		q.addKeyword(i, keyword)
	}
	if len(spec.Formulas) > 0 {
		q.formulas = formula.NewSet(q.keywords)
		for i, text := range spec.Formulas {
			if err := q.formulas.Add("formula Z"+strconv.Itoa(i+1), text); err != nil {
				return nil, err
			}
		}
		q.hitless = q.formulas.NewJudge().AnswersWithoutHits()
	}
	q.byLines = q.inLines && len(q.delimiters) == 1 && !q.hitless && len(q.everywhere) == 0
	return q, nil
}

func (q *Query) addDelimiters(spec Spec) error {
	records := spec.Delimiters
	if len(records) == 0 {
		records = []string{`\n`}
	}
	q.recordDelimiters = len(records)
	for i, text := range append(records[:len(records):len(records)], spec.ItemDelimiters...) {
		p, err := pattern.Parse("delimiter D"+strconv.Itoa(i+1), text)
		if err != nil {
			return err
		}
		q.delimiters, q.delimiterReach = append(q.delimiters, p), max(q.delimiterReach, p.Reach())
		if i < len(records) && len(p) == 1 && p[0].Text == "\n" {
			q.inLines = true
		}
	}
	return nil
}

func (q *Query) addKeyword(number int, keyword pattern.Keyword) {
	gap := int32(-1)
	if keyword.Gapped {
		gap = int32(q.gapped)
		q.gapped++
	}
	for i, p := range keyword.Pieces {
		q.patterns, q.keywordReach = append(q.patterns, p), max(q.keywordReach, p.Reach())
		q.pieces = append(q.pieces, piece{int32(number), gap, int32(i), keyword.SharedBlank(i), i == len(keyword.Pieces)-1, 0})
	}
}

func parseKeyword(what, text string, literal bool) (pattern.Keyword, error) {
	if !literal {
		return pattern.ParseKeyword(what, text)
	}
	p, err := pattern.ParseLiteral(what, text)
	return pattern.Keyword{Pieces: []pattern.Pattern{p}}, err
}

// Questions returns the number of questions.
func (q *Query) Questions() int {
	if q.formulas == nil {
		return 1
	}
	return q.formulas.Len()
}

// machinesFor compiles the patterns for an encoding when a text first has it.
func (q *Query) machinesFor(enc *charset.Encoding) (*machines, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if m := q.machines[enc]; m != nil {
		return m, nil
	}
	m := &machines{}
	var err error
	if m.keywords, err = pmm.Compile(q.patterns, pmm.Options{Encoding: enc, Exact: q.exact, Fold: q.fold, InLines: q.inLines}); err != nil {
		return nil, err
	}
	if !q.byLines {
		if m.delimiters, err = pmm.Compile(q.delimiters, pmm.Options{Encoding: enc, Exact: q.exact}); err != nil {
			return nil, err
		}
	}
	q.machines[enc] = m
	return m, nil
}

// CheckKeyword returns the error that Compile would for this keyword.
func CheckKeyword(text string, literal bool) error {
	re, err := compileRegex("keyword", text, false, literal, regex.Options{})
	if re == nil && err == nil {
		_, err = parseKeyword("keyword", text, literal)
	}
	return err
}

// CheckDelimiter returns the error that Compile would for this delimiter.
func CheckDelimiter(text string) error {
	_, err := pattern.Parse("delimiter", text)
	return err
}

// CheckFormula returns the error that Compile would for this formula, after so
// many keywords and earlier formulas.
func CheckFormula(text string, keywords, earlier int) error {
	set := formula.NewSet(keywords)
	for range earlier {
		if err := set.Add("formula", "0"); err != nil {
			return err
		}
	}
	return set.Add("formula", text)
}
