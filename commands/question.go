package commands

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"sigma/charset"
	"sigma/internal/hitlist"
	"sigma/internal/pattern"
	"sigma/internal/syntax"
	"sigma/search"
)

// questionParams are the parameters that say what to search for.
type questionParams struct {
	spec    search.Spec
	folds   []string        // as given
	sources []keywordSource // in the order given, which numbers the keywords
}

// A keywordSource is one keyword, or a file of them.
type keywordSource struct {
	text  string // the keyword, or the file's text once it is read
	file  string
	regex bool
}

func (q *questionParams) params() []param {
	keyword := target{
		set: func(value string) error {
			q.sources = append(q.sources, keywordSource{text: value})
			return nil
		},
		clear: func() { q.sources = nil },
	}
	expression := target{
		set: func(value string) error {
			q.sources = append(q.sources, keywordSource{text: value, regex: true})
			return nil
		},
		clear: keyword.clear,
	}
	keywordFile := target{
		set: func(value string) error {
			q.sources = append(q.sources, keywordSource{file: value})
			_, err := parseName(value)
			return err
		},
		clear: keyword.clear,
	}
	checkDelimiter := func(_ *call, answer string) error { return search.CheckDelimiter(answer) }
	return []param{
		{into: texts(&q.spec.Delimiters), flag: "delimiter", letter: 'd', value: "DELIM", help: `what separates records; by default \n`,
			heading: "RECORD DELIMITERS", prompt: "D##:=", check: checkDelimiter},
		{into: texts(&q.spec.ItemDelimiters), flag: "item", value: "DELIM", help: "what separates the items of a record",
			heading: "ITEM DELIMITERS", prompt: "D##:=", check: checkDelimiter},
		{into: keyword, flag: "keyword", letter: 'k', operand: true, required: true, value: "KEYWORD", help: "a keyword: A1, A2, ...",
			heading: "KEYWORDS", prompt: "A##:=", check: q.checkKeyword},
		{into: expression, flag: "regex", letter: 'e', insteadOf: "keyword", value: "REGEX", help: "a keyword that is a regular expression (RE2)"},
		{into: keywordFile, flag: "keyword-file", letter: 'f', insteadOf: "keyword", value: "FILE", help: "a file with a keyword on each line"},
		{into: texts(&q.spec.Formulas), flag: "formula", letter: 'z', value: "FORMULA", help: "a question: Z1, Z2, ...; by default, any keyword",
			heading: "LOGICAL FORMULAS", prompt: "Z##:=", check: q.checkFormula},
		{into: toggle(&q.spec.Literal), flag: "fixed-strings", letter: 'F', help: "take the keywords literally"},
		{into: toggle(&q.spec.Exact), flag: "exact", help: "do not match other spellings of a character"},
		{into: target{set: q.addFold, choices: strings.Fields(pattern.FoldNames)}, flag: "fold", value: "LIST",
			help: "let keywords ignore these differences, separated by commas"},
		{into: target{set: q.ignoreCase}, flag: "ignore-case", letter: 'i', help: "the same as --fold case"},
	}
}

func (q *questionParams) addFold(list string) error {
	fold, err := pattern.ParseFold(list)
	q.spec.Fold, q.folds = q.spec.Fold|fold, append(q.folds, list)
	return err
}

func (q *questionParams) ignoreCase(answer string) error {
	var on bool
	if err := toggle(&on).set(answer); err != nil || !on {
		return err
	}
	return q.addFold("case")
}

func (q *questionParams) checkKeyword(_ *call, answer string) error {
	return search.CheckKeyword(answer, q.spec.Literal)
}

func (q *questionParams) checkFormula(c *call, answer string) error {
	if err := q.gatherKeywords(c); err != nil {
		return err
	}
	return search.CheckFormula(answer, len(q.spec.Keywords), len(q.spec.Formulas))
}

// gatherKeywords fills in spec.Keywords. It reads the files only once, since
// one may be standard input.
func (q *questionParams) gatherKeywords(c *call) error {
	if q.spec.Keywords != nil {
		return nil
	}
	keywords := []string{}
	for i := range q.sources {
		s := &q.sources[i]
		if s.regex {
			q.spec.Regexes = append(q.spec.Regexes, len(keywords))
		}
		if s.file == "" {
			keywords = append(keywords, s.text)
			continue
		}
		name, err := parseName(s.file)
		if err != nil {
			return err
		}
		if s.text, err = c.readText(name); err != nil {
			return err
		}
		warned := false
		for n, keyword := range filledLines(s.text) {
			// Blanks on both sides mark a word; one at the end alone is seldom meant.
			if !warned && strings.HasSuffix(keyword, " ") && keyword[0] != ' ' {
				warned = true
				c.warn("%s:%d: warning: the blank at the end of the line is part of the keyword", s.file, n)
			}
			if keywords = append(keywords, keyword); len(keywords) > search.MaxKeywords {
				return fmt.Errorf("%s: a search has at most %d keywords", s.file, search.MaxKeywords)
			}
		}
	}
	q.spec.Keywords = keywords
	return nil
}

// filledLines yields the lines of text that are not blank, with their numbers.
func filledLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		n := 0
		for line := range strings.SplitSeq(strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), "\n") {
			if n++; strings.Trim(line, " \t") != "" && !yield(n, line) {
				return
			}
		}
	}
}

func (q *questionParams) compile(c *call) (*search.Query, error) {
	if err := q.gatherKeywords(c); err != nil {
		return nil, err
	}
	query, err := search.Compile(q.spec)
	if mistake, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, q.locate(mistake)
	}
	return query, err
}

// locate adds the file and the line to a mistake in a keyword that came from a file.
func (q *questionParams) locate(mistake *syntax.Error) error {
	if q.checkKeyword(nil, mistake.Text) == nil {
		return mistake
	}
	for _, s := range q.sources {
		for n, keyword := range filledLines(s.text) {
			if s.file != "" && keyword == mistake.Text {
				return fmt.Errorf("%s:%d: %w", s.file, n, mistake)
			}
		}
	}
	return mistake
}

// settings describes the search for its hit list, in the names of the flags.
func (q *questionParams) settings(encoding *charset.Encoding) []hitlist.Setting {
	var settings []hitlist.Setting
	add := func(name string, values ...string) {
		for _, value := range values {
			settings = append(settings, hitlist.Setting{Name: name, Value: value})
		}
	}
	add("delimiter", q.spec.Delimiters...)
	add("item", q.spec.ItemDelimiters...)
	for i, keyword := range q.spec.Keywords {
		if slices.Contains(q.spec.Regexes, i) {
			add("regex", keyword)
		} else {
			add("keyword", keyword)
		}
	}
	add("formula", q.spec.Formulas...)
	add("fold", q.folds...)
	if q.spec.Literal {
		add("fixed-strings", "Y")
	}
	if q.spec.Exact {
		add("exact", "Y")
	}
	if encoding != nil {
		add("encoding", encoding.Name())
	}
	return settings
}
