package regex

// A place is the outcome of a search for one match.
type place struct {
	start               int
	end                 cursor
	context             int32 // of the letter before end
	ok, empty, needMore bool
}

// locate searches from c, which follows a letter of the given context. It reads
// forwards to find the end of a match, then back over the trail for its start.
func (m *Matcher) locate(d *dfa, text []byte, c cursor, context int32, final bool) (p place) {
	s := d.start(context)
	length, after := 0, edge // of the trail up to the match's end; the class there
	for {
		if idle(d.flags(s)) {
			s = m.skim(d, s, text, &c, final)
			m.trail, context = m.trail[:0], d.flags(s)&contextBits
		}
		before, previous := c, d.flags(s)&contextBits
		l := m.read(text, &c)
		m.trail = append(m.trail, l)
		if l.unsure && !final {
			if len(m.trail) == 1 {
				return place{start: before.at, needMore: true}
			}
			return place{start: m.trail[0].start, needMore: true}
		}
		s = d.step(s, l.class)
		flags := d.flags(s)
		if flags&matched != 0 {
			p.ok, p.end, p.context = true, before, previous
			length, after = len(m.trail)-1, l.class
		}
		if dead(flags) || l.class == edge {
			break
		}
	}
	if p.ok {
		first := m.firstLetter(m.trail[:length], context, after)
		if p.start, p.empty = m.trail[first].start, first == length; p.empty {
			p.start = p.end.at
		}
	}
	return p
}

// firstLetter returns where the longest match that ends with letters begins.
func (m *Matcher) firstLetter(letters []letter, before int32, after class) int {
	d := m.prepare(m.enc, matchStart)
	s, first := d.start(d.context(after)), len(letters)
	for i := len(letters); i > 0; i-- {
		s = d.step(s, letters[i-1].class)
		flags := d.flags(s)
		if flags&matched != 0 {
			first = i
		}
		if dead(flags) {
			return first
		}
	}
	if d.flags(d.step(s, m.standIn(before)))&matched != 0 {
		return 0
	}
	return first
}

// standIn returns a class that has the given context.
func (m *Matcher) standIn(context int32) class {
	switch context {
	case atEdge:
		return edge
	case atOther:
		return invalid
	}
	return m.classOf(neighbours[context])
}
