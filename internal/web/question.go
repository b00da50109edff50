package web

import (
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"sigma/areas"
	"sigma/internal/concordance"
	"sigma/internal/pattern"
	"sigma/internal/where"
	"sigma/search"
)

const (
	defaultPageLines = 50
	// These two are as in KWIC. A sort looks at sortedContext, however narrow the lines.
	defaultWidth  = 30
	sortedContext = 30
)

// A question is the parameters of a concordance.
type question struct {
	spec         search.Spec
	fold, sort   string // as given
	order        concordance.Order
	where        []where.Condition
	width        int
	start, limit int
	by           string
}

func parseQuestion(values url.Values) (*question, error) {
	p := newParams(values)
	q := &question{
		spec: search.Spec{Keywords: p.list("q")},
		fold: strings.Join(p.list("fold"), ","), sort: p.text("sort", ""), by: p.text("by", "file"),
		where: p.conditions(),
		width: int(p.number("width", defaultWidth, 0, maxWidth)),
		start: int(p.number("start", 0, 0, 1<<30)),
		limit: int(p.number("limit", defaultPageLines, 0, maxPageLines)),
	}
	if n := len(q.spec.Keywords); n == 0 || n > maxKeywords {
		p.fail("give from 1 to %d keywords as q", maxKeywords)
	}
	switch p.text("mode", "pattern") {
	case "pattern":
	case "literal":
		q.spec.Literal = true
	case "regex":
		for i := range q.spec.Keywords {
			q.spec.Regexes = append(q.spec.Regexes, i)
		}
	default:
		p.fail("mode must be pattern, literal or regex")
	}
	var err error
	if q.fold != "" {
		q.spec.Fold, err = pattern.ParseFold(q.fold)
		p.check(err)
	}
	q.order, err = concordance.ParseOrder(q.sort)
	if p.check(err); len(q.order) > maxSortKeys {
		p.fail("sort takes at most %d keys", maxSortKeys)
	}
	return q, p.finish()
}

// command returns the command line that gives the same lines.
func (q *question) command(patterns []areas.Name) string {
	words := []string{"sigma", "kwic"}
	flag := func(name, value string) {
		if value != "" {
			words = append(words, name, shellQuote(value))
		}
	}
	if q.spec.Literal {
		words = append(words, "-F")
	}
	for _, keyword := range q.spec.Keywords {
		short, long := "-k", "--keyword="
		if q.spec.Regexes != nil {
			short, long = "-e", "--regex="
		}
		if strings.HasPrefix(keyword, "-") {
			words = append(words, long+shellQuote(keyword))
		} else {
			flag(short, keyword)
		}
	}
	flag("--fold", q.fold)
	for _, condition := range q.where {
		flag("--where", condition.String())
	}
	flag("--sort", q.sort)
	if q.width != defaultWidth {
		flag("--width", strconv.Itoa(q.width))
	}
	flagsEnded := false
	for _, name := range patterns {
		if strings.HasPrefix(name.String(), "-") && !flagsEnded {
			words, flagsEnded = append(words, "--"), true
		}
		words = append(words, shellQuote(name.String()))
	}
	return strings.Join(words, " ")
}

// shellQuote makes one word for a POSIX shell. Backslashes stand outside the
// quotes, where fish reads them the same way.
func shellQuote(s string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.,", r)
	}
	if s != "" && !strings.ContainsFunc(s, special) {
		return s
	}
	if !strings.HasSuffix(s, `\`) && !strings.Contains(s, `\\`) && !strings.Contains(s, "'") {
		return "'" + s + "'"
	}
	return "'" + strings.NewReplacer("'", `'\''`, `\`, `'\\'`).Replace(s) + "'"
}
