package search

import (
	"errors"
	"slices"
	"strings"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/regex"
)

// A regexKeyword is a keyword that is a regular expression. The machine looks for
// literals that it requires, and it is run only on the items that have one.
type regexKeyword struct {
	*regex.Regex
	keyword int
}

// compileRegex returns nil if the keyword is not a regular expression.
func compileRegex(what, text string, bare, literal bool, opt regex.Options) (*regex.Regex, error) {
	switch {
	case bare:
		return regex.Compile(what, text, 0, len(text), opt)
	case !literal && len(text) >= len("{//}") && strings.HasPrefix(text, "{/") && strings.HasSuffix(text, "/}"):
		return regex.Compile(what, text, len("{/"), len(text)-len("/}"), opt)
	}
	return nil, nil
}

func (q *Query) addRegex(keyword int, re *regex.Regex) {
	number := len(q.regexes)
	q.regexes = append(q.regexes, regexKeyword{re, keyword})
	required := re.Required()
	if len(required) == 0 {
		q.everywhere = append(q.everywhere, number)
		return
	}
	for _, p := range required[0] {
		p = slices.Clone(p)
		p[0].Loose = true
		q.patterns, q.keywordReach = append(q.patterns, p), max(q.keywordReach, p.Reach())
		q.pieces = append(q.pieces, piece{keyword: int32(keyword), gap: -1, wakes: int32(number + 1)})
	}
}

var errLongItem = errors.New("a regular expression cannot search an item longer than 64 MB")

// An itemText is the text of the open item, which only expressions need.
type itemText struct {
	bytes    []byte
	offset   int64
	encoding *charset.Encoding
	shift    charset.Shift
	held     []byte // the memory of an item that spans chunks
	tooLong  bool
}

// add appends the next bytes of the item. If hold is false they are all of it.
func (t *itemText) add(more []byte, offset int64, enc *charset.Encoding, shift charset.Shift, hold bool) {
	if t.encoding = enc; len(t.bytes) == 0 {
		t.offset, t.shift = offset, shift
	}
	switch {
	case !hold:
		t.bytes = more
	case len(t.bytes)+len(more) > records.MaxSize:
		t.tooLong = true
	default:
		t.held = append(t.held[:len(t.bytes)], more...)
		t.bytes = t.held
	}
}

// regexes is a counter's state for the expressions.
type regexes struct {
	matchers []*regex.Matcher
	woken    []int // by a literal in the open item
	isWoken  []bool
	text     itemText
	err      error
}

func (r *regexes) wake(number int) {
	if !r.isWoken[number] {
		r.isWoken[number], r.woken = true, append(r.woken, number)
	}
}

// runRegexes counts the expressions in the item that is ending.
func (c *counter) runRegexes() {
	t := &c.text
	for _, number := range append(c.woken, c.q.everywhere...) {
		if c.isWoken[number] = false; t.tooLong {
			c.err = errLongItem
			continue
		}
		if c.matchers[number] == nil {
			c.matchers[number] = c.q.regexes[number].NewMatcher()
		}
		m, keyword := c.matchers[number], c.q.regexes[number].keyword
		if c.judge == nil && c.result.Tally == nil {
			if m.Match(t.encoding, t.bytes, t.shift) {
				c.add(keyword)
			}
			continue
		}
		m.Each(t.encoding, t.bytes, t.shift, func(start, end int) bool {
			if c.add(keyword); c.locating && start < end {
				c.occurrences = append(c.occurrences, Occurrence{int(t.offset) + start, int(t.offset) + end, keyword})
			}
			return true
		})
	}
	c.woken, t.bytes, t.tooLong = c.woken[:0], nil, false
}
