package regex

import "sigma/charset"

// A Matcher runs a Regex for one goroutine. Its automata are bounded, and serve
// every encoding because they read classes; only the tables of codes differ.
//
// Each method takes a text that begins on a character boundary, in the given
// shift. ^ and $ are the ends of that text.
type Matcher struct {
	re     *Regex
	dfas   [goals]*dfa
	runes  *codeTable
	tables map[*charset.Encoding]*codeTable

	enc    *charset.Encoding // of the last text
	layout layout
	high   int // in UTF-16, the offset of a word's high byte
	codes  *codeTable

	trail []letter // what was read since no match was last in progress
}

// NewMatcher returns a Matcher. It allocates its tables when first used.
func (r *Regex) NewMatcher() *Matcher { return &Matcher{re: r} }

func (m *Matcher) prepare(enc *charset.Encoding, g goal) *dfa {
	if enc != m.enc {
		m.use(enc)
	}
	if m.dfas[g] == nil {
		m.dfas[g] = newDFA(m.re, g)
	}
	return m.dfas[g]
}

// Match reports whether there is a match anywhere in text.
func (m *Matcher) Match(enc *charset.Encoding, text []byte, shift charset.Shift) bool {
	return m.decide(m.prepare(enc, anyMatch), text, shift)
}

// MatchWhole reports whether all of text is one match.
func (m *Matcher) MatchWhole(enc *charset.Encoding, text []byte, shift charset.Shift) bool {
	return m.decide(m.prepare(enc, wholeMatch), text, shift)
}

func (m *Matcher) decide(d *dfa, text []byte, shift charset.Shift) bool {
	s, c := d.start(d.context(edge)), cursor{shift: shift}
	for {
		s = m.skim(d, s, text, &c, true)
		next := edge
		if c.at < len(text) || c.mark != 0 {
			next = m.read(text, &c).class
		}
		s = d.step(s, next)
		if flags := d.flags(s); next == edge || d.stopsAt(flags) {
			return flags&matched != 0 && (next == edge || d.goal == anyMatch)
		}
	}
}

// Each yields the offsets of successive matches that do not overlap, as FindAll
// of package regexp finds them. As there, each search is linear, but may read
// again what the one before read past its match.
func (m *Matcher) Each(enc *charset.Encoding, text []byte, shift charset.Shift, yield func(start, end int) bool) {
	d := m.prepare(enc, firstMatch)
	c, context, last := cursor{shift: shift}, d.context(edge), cursor{at: -1}
	for {
		found := m.locate(d, text, c, context, true)
		if !found.ok {
			return
		}
		if (!found.empty || found.end != last) && !yield(found.start, found.end.at) {
			return
		}
		c, context, last = found.end, found.context, found.end
		if found.empty {
			l := m.read(text, &c)
			if l.class == edge {
				return
			}
			context = d.context(l.class)
		}
	}
}

// Find returns the leftmost-longest match that is not empty. If text is not
// final and what follows it could change the answer, it reports needMore, and no
// match can begin before start. A caller that drops the text before start gives
// ^ and \b a new beginning.
func (m *Matcher) Find(enc *charset.Encoding, text []byte, shift charset.Shift, final bool) (start, end int, found, needMore bool) {
	d := m.prepare(enc, longestMatch)
	place := m.locate(d, text, cursor{shift: shift}, d.context(edge), final)
	return place.start, place.end.at, place.ok, place.needMore
}
