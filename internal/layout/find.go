package layout

import (
	"sigma/charset"
	"sigma/internal/lines"
	"sigma/internal/regex"
)

// maxDelimiter is the longest match of a delimiter that is sure to be found.
// It bounds how much text is kept, or waited for, on account of one.
const maxDelimiter = 32 << 10

// A finder finds the next match of each delimiter in a text that is read from
// left to right. It remembers them, so the text is searched once for each.
type finder struct {
	text      []byte
	enc       *charset.Encoding
	final     bool // nothing follows text
	lineStart bool // text begins a line

	at    int
	shift charset.Shift

	matchers []*regex.Matcher
	known    []match
}

// A match is where a delimiter is next, if it is found.
type match struct {
	start, end               int
	searched, found, pending bool // pending: more text may bring one
}

// forget drops the matches, when the text or its character boundaries change.
func (f *finder) forget() { clear(f.known) }

// advance moves on to a later offset.
func (f *finder) advance(to int) {
	f.shift, f.at = shiftAt(f.enc, f.text[f.at:], f.shift, to-f.at), to
}

func (f *finder) find(d *delimiter) *match {
	m := &f.known[d.id]
	switch {
	case d.regex == nil:
		// Nothing starts where the text ends.
		m.start, m.end, m.found = f.at, f.at, f.at < len(f.text) || d.role.ends()
		m.pending = !m.found && !f.final
	case m.searched && (!m.found || m.start >= f.at):
	case d.sign != 0 && standsAlone(f.enc, d.sign):
		m.start = indexNear(f.text, f.at, d.sign)
		m.end, m.searched, m.found = m.start+1, true, m.start < len(f.text)
		m.pending = !m.found && !f.final
	default:
		*m = f.search(d)
	}
	return m
}

func (f *finder) search(d *delimiter) match {
	if f.matchers[d.id] == nil {
		f.matchers[d.id] = d.regex.NewMatcher()
	}
	for at, shift := f.at, f.shift; ; {
		start, end, found, needMore := f.matchers[d.id].Find(f.enc, f.text[at:], shift, f.final)
		if !found || needMore {
			return match{searched: true, pending: !f.final}
		}
		if !d.lineStart || f.beginsLine(at+start) {
			return match{start: at + start, end: at + end, searched: true, found: true}
		}
		n := lines.Next(f.enc, f.text[at+start:])
		if n < 0 {
			return match{searched: true, pending: !f.final}
		}
		next := at + start + n + lines.Width(f.enc)
		at, shift = next, shiftAt(f.enc, f.text[at:], shift, next-at)
	}
}

// beginsLine reports whether only shift codes lie between a line end and an offset.
func (f *finder) beginsLine(at int) bool {
	for f.enc == charset.ISO2022JP {
		size := 3
		if at >= 4 && f.text[at-4] == 0x1B && f.text[at-3] == '$' && f.text[at-2] == '(' {
			size = 4
		}
		if at < size || f.text[at-size] != 0x1B {
			break
		}
		at -= size
	}
	w := lines.Width(f.enc)
	if at < w {
		return f.lineStart
	}
	return lines.Next(f.enc, f.text[at-w:at]) == 0
}

// A choice is the delimiter that cuts next. Its edge has no state to go to if
// the delimiter was not expected.
type choice struct {
	edge
	match
	rival   *delimiter // another of the same role, which matches the same bytes
	waiting bool       // some delimiter may yet be found in text that is to come
}

// consider takes a delimiter if it is the leftmost, and then the longest, so far.
func (c *choice) consider(f *finder, e edge) {
	m := f.find(e.delimiter)
	c.waiting = c.waiting || m.pending
	switch {
	case !m.found || e.delimiter == c.delimiter:
	case !c.found || m.start < c.start || m.start == c.start && m.end > c.end:
		c.edge, c.match, c.rival = e, *m, nil
	case m.start > c.start || m.end < c.end || e.again:
	case e.role < c.role && (e.to != nil || e.role == endsStream || c.role == skips):
		c.edge, c.rival = e, nil
	case e.role == c.role && e.to != nil && e.role != skips:
		c.rival = e.delimiter
	}
}

// settled reports whether no more text could change the choice.
func (c *choice) settled(f *finder) bool {
	return !c.waiting || c.found && c.start+maxDelimiter <= len(f.text)
}
