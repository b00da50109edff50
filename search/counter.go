package search

import (
	"sigma/charset"
	"sigma/internal/formula"
	"sigma/internal/pattern"
	"sigma/internal/regex"
	"sigma/pmm"
)

// A counter counts the keywords of one record after another, and adds up the
// answers. It knows nothing of where records lie.
type counter struct {
	q      *Query
	judge  *formula.Judge // nil for "any keyword"
	result Result

	counts  []formula.Count // of the open item
	places  []int32         // by keyword: its index in counts, plus 1
	gaps    []progress      // by keyword with gaps
	item    int64           // the serial number of the open item
	itemHas bool            // the open item is not empty
	hit     bool            // the open record has a keyword
	// bare counts the items with no hit that the judge has not been told of.
	// In most searches it never needs to know.
	bare int

	regexes

	locating    bool // occurrences are kept
	occurrences []Occurrence

	_ [64]byte // keeps the next worker's counter out of the cache line
}

// progress is how far a keyword with gaps has got in an item.
type progress struct {
	item  int64
	next  int32 // the piece that is awaited
	start int64 // the offset of the first piece
	free  int64 // the offset at which the piece before it ends
}

func (q *Query) newCounter(tally bool) *counter {
	c := &counter{q: q, places: make([]int32, q.keywords), gaps: make([]progress, q.gapped), item: 1}
	c.result.Questions = make([]int64, q.Questions(), q.Questions()+16) // a cache line of its own
	c.matchers, c.isWoken = make([]*regex.Matcher, len(q.regexes)), make([]bool, len(q.regexes))
	if tally {
		c.result.Tally = make([]int64, q.keywords)
	}
	if q.formulas != nil {
		c.judge = q.formulas.NewJudge()
	}
	return c
}

// count adds a match, found in bytes that begin at offset in their text.
func (c *counter) count(m pmm.Match, offset int64, enc *charset.Encoding) {
	p := &c.q.pieces[m.Pattern]
	if c.itemHas = true; p.wakes > 0 {
		c.wake(int(p.wakes - 1))
		return
	}
	if p.gap >= 0 && !c.advance(p, offset+int64(m.Start), offset+int64(m.End), enc) {
		return
	}
	if c.locating {
		if p.gap >= 0 {
			m.Start = int(c.gaps[p.gap].start - offset)
		}
		c.occurrences = append(c.occurrences, Occurrence{int(offset) + m.Start, int(offset) + m.End, int(p.keyword)})
	}
	c.add(int(p.keyword))
}

func (c *counter) add(keyword int) {
	if place := c.places[keyword]; place > 0 {
		c.counts[place-1].N++
		return
	}
	c.counts = append(c.counts, formula.Count{Keyword: keyword, N: 1})
	c.places[keyword] = int32(len(c.counts))
}

// advance takes a piece if it is the awaited one, and reports whether that
// completes its keyword. The earliest fit is always as good as any later one.
func (c *counter) advance(p *piece, start, end int64, enc *charset.Encoding) bool {
	g := &c.gaps[p.gap]
	if g.item != c.item {
		*g = progress{item: c.item}
	}
	if g.next != p.index || start < g.free && !c.isBlank(g.free-start, p.blank, enc) {
		return false
	}
	if g.next == 0 {
		g.start = start
	}
	if g.next, g.free = g.next+1, end; p.last {
		g.next = 0
	}
	return p.last
}

// isBlank reports whether an overlap of so many bytes is the blank that two
// pieces may share.
func (c *counter) isBlank(size int64, blank rune, enc *charset.Encoding) bool {
	var room [8]charset.Code
	for _, r := range " 　" {
		if r == blank || blank != 0 && c.q.fold&pattern.FoldWidth != 0 {
			if codes := enc.AppendCodes(room[:0], r, 0); len(codes) > 0 && int64(codes[0].Len) == size {
				return true
			}
		}
	}
	return false
}

func (c *counter) endItem() {
	if !c.itemHas {
		c.text.bytes = nil
		return
	}
	if len(c.q.regexes) > 0 {
		c.runRegexes()
	}
	c.item, c.itemHas = c.item+1, false
	if len(c.counts) == 0 {
		c.bare++
		return
	}
	if c.hit = true; c.judge != nil {
		c.judge.Item(c.counts)
	}
	for _, n := range c.counts {
		if c.places[n.Keyword] = 0; c.result.Tally != nil {
			c.result.Tally[n.Keyword] += n.N
		}
	}
	c.counts = c.counts[:0]
}

var firstQuestion = [1]int{0}

// endRecord ends a record that is not empty, and returns the questions that it
// answers. They are valid until the next call.
func (c *counter) endRecord() []int {
	c.endItem()
	hit, bare := c.hit, c.bare
	c.hit, c.bare = false, 0
	if !hit && !c.q.hitless {
		return nil
	}
	answers := firstQuestion[:]
	if c.judge != nil {
		for range bare {
			c.judge.Item(nil)
		}
		answers = c.judge.Record()
	}
	for _, question := range answers {
		c.result.Questions[question]++
	}
	if len(answers) > 0 {
		c.result.Total++
	}
	return answers
}

// abandon forgets the open record, whose text could not be read to its end.
func (c *counter) abandon() {
	c.endItem()
	c.err = nil
	if c.hit, c.bare = false, 0; c.judge != nil {
		c.judge.Record()
	}
}
