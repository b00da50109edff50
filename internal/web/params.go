package web

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"sigma/internal/where"
)

func parseQuery(raw string) (url.Values, error) {
	if len(raw) > maxQueryBytes {
		return nil, refusef(http.StatusRequestURITooLong, "query_too_large", "the query has %d bytes, and the limit is %d", len(raw), maxQueryBytes)
	}
	values, err := url.ParseQuery(raw)
	if err != nil {
		return nil, badRequest("the query is malformed: %v", err)
	}
	return values, nil
}

// params takes parameters one by one, and keeps the first mistake for finish.
type params struct {
	left url.Values
	err  error
}

func newParams(values url.Values) *params { return &params{left: maps.Clone(values)} }

func (p *params) fail(format string, args ...any) {
	if p.err == nil {
		p.err = badRequest(format, args...)
	}
}

func (p *params) check(err error) {
	if err != nil {
		p.fail("%v", err)
	}
}

// list refuses control codes, which would act when the equivalent command is pasted.
func (p *params) list(name string) (list []string) {
	for _, value := range p.left[name] {
		if !utf8.ValidString(value) || strings.ContainsFunc(value, func(r rune) bool { return r != '\t' && unicode.IsControl(r) }) {
			p.fail("%s must be UTF-8 without control codes", name)
		} else if value != "" {
			list = append(list, value)
		}
	}
	delete(p.left, name)
	return list
}

func (p *params) text(name, absent string) string {
	list := p.list(name)
	if len(list) == 0 {
		return absent
	}
	if len(list) > 1 {
		p.fail("%s can be given only once", name)
	}
	return list[0]
}

func (p *params) number(name string, absent, least, most int64) int64 {
	text := p.text(name, "")
	if text == "" {
		return absent
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < least || n > most {
		p.fail("%s must be a number from %d to %d", name, least, most)
		return absent
	}
	return n
}

func (p *params) conditions() (conditions []where.Condition) {
	for _, text := range p.list("where") {
		if condition, err := where.Parse(text); err != nil {
			p.check(err)
		} else {
			conditions = append(conditions, condition)
		}
	}
	return conditions
}

// finish refuses what was not taken, since a misspelt filter must not pass for none.
func (p *params) finish() error {
	if len(p.left) > 0 {
		p.fail("there is no parameter %q", slices.Min(slices.Collect(maps.Keys(p.left))))
	}
	return p.err
}
