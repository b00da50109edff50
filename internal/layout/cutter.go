package layout

import (
	"fmt"
	"slices"

	"sigma/internal/regex"
)

// A specCutter runs a program over texts, for one goroutine.
type specCutter struct {
	finder
	draft
	layout    *Layout
	program   *program
	state     *state
	ended     bool // an SE was met
	lastBatch bool // the batch ends the text
}

func newSpecCutter(l *Layout) *specCutter {
	n := len(l.program.delimiters)
	return &specCutter{layout: l, program: l.program, finder: finder{matchers: make([]*regex.Matcher, n), known: make([]match, n)}}
}

// cut adds the whole records of b.Bytes to b, and returns how many bytes are
// done with. A record that is still open is cut again when there is more.
func (k *specCutter) cut(s *stream, b *Batch, final bool) int {
	if s.state == nil {
		s.state, s.lineStart = k.program.start, true
	}
	k.batch, k.enc, k.lineStart, k.at, k.shift, k.state, k.ended = b, b.Encoding, s.lineStart, 0, s.shift, s.state, s.ended
	k.open, k.counted, k.lastBatch = false, false, final
	k.restoreText()
	done := 0
	for more := true; ; more = k.step() {
		if !k.open {
			done, s.shift, s.state, s.ended = k.at, k.shift, k.state, k.ended
		}
		if k.ended {
			return len(b.Bytes)
		}
		if !more {
			break
		}
	}
	s.lineStart = k.beginsLine(done)
	return done
}

// restoreText shows the finder the whole batch, which a record's count narrows.
func (k *specCutter) restoreText() {
	k.text, k.final = k.batch.Bytes, k.lastBatch
	k.forget()
}

// step makes one cut, and reports false if that takes more text than there is.
func (k *specCutter) step() bool {
	if !k.open && k.at == len(k.text) {
		return false
	}
	if !k.open && !k.state.seeking {
		k.begin()
	}
	var c choice
	k.choose(&c)
	switch {
	case !c.settled(&k.finder):
		if keep := len(k.text) - maxDelimiter; !k.open && keep > k.at {
			boundary, shift := k.enc.Sync(k.text[k.at:], k.shift, keep-k.at)
			k.at, k.shift = k.at+boundary, shift
		}
		return false
	case !c.found && !k.open:
		k.advance(len(k.text))
		return false
	case !c.found:
		k.show(len(k.text))
		k.endUnasked()
	case c.role == endsStream:
		if k.ended = true; k.open {
			k.show(c.start)
			if c.visible {
				k.show(c.end)
			}
			k.endUnasked()
		}
	case k.open && c.role == startsRecord && c.to != nil && (k.taken || c.start > k.record.Start), k.open && c.again && k.taken:
		if !c.role.ends() {
			k.show(c.start)
		}
		k.finish()
	default:
		return k.take(&c)
	}
	return true
}

func (k *specCutter) choose(c *choice) {
	p := k.program
	for _, e := range k.state.edges {
		// A count says where the record ends, whatever is in it.
		if k.counted && (e.again || e.role == startsRecord) {
			continue
		}
		c.consider(&k.finder, e)
	}
	if k.counted {
		return
	}
	// Without these, a record that lacks a field would swallow the next.
	watched := p.recordEnds
	if len(watched) == 0 {
		watched = p.recordStarts
	}
	for _, d := range p.streamEnds {
		c.consider(&k.finder, edge{delimiter: d})
	}
	if !k.open {
		return
	}
	for _, d := range watched {
		c.consider(&k.finder, edge{delimiter: d})
	}
	if len(p.recordEnds) > 0 {
		for _, d := range p.recordStarts {
			m := k.find(d)
			if c.waiting = c.waiting || m.pending; m.found && c.found && m.start < c.start {
				k.flag(Doubtful, m.start, d.written+" is found again before the record ends")
			}
		}
	}
}

// take passes over the text before a delimiter, the delimiter, and what it counts.
func (k *specCutter) take(c *choice) bool {
	if k.open {
		k.show(c.start)
	} else if k.advance(c.start); c.role != skips {
		k.begin()
	}
	if c.rival != nil {
		k.flag(Doubtful, c.start, fmt.Sprintf("both %s and %s match", c.written, c.rival.written))
	}
	if c.to == nil {
		k.flagCutError(c.written + " comes")
		if k.state = k.program.start; c.role == startsRecord && k.at > k.record.Start {
			k.finish()
			return true
		}
	} else {
		k.state = c.to
	}
	k.taken = true
	if c.role == startsField {
		k.openField(c.hides)
	}
	if c.visible {
		k.show(c.end)
	}
	if c.role == endsField {
		k.closeField(c.hides)
	}
	k.advance(c.end)
	if c.count != 0 && !k.takeCount(c) {
		return false
	}
	// With no RS to wait for, the Spec's last cut ends the record.
	if k.open && (c.role == endsRecord || k.state.last && !k.program.hasStart && !k.inField) {
		k.finish()
	}
	return true
}

// endUnasked ends the record where its count, the text or the stream ends.
func (k *specCutter) endUnasked() {
	awaitsEnd := slices.ContainsFunc(k.state.edges, func(e edge) bool { return e.role == endsRecord })
	switch {
	case k.state.complete && k.taken:
	case k.counted:
		k.flagCutError("the record's count ends")
	case awaitsEnd && !k.program.hasStart:
		k.flag(Doubtful, k.record.Start, "the text ends without the last record's delimiter")
	default:
		k.flag(Broken, k.record.Start, "the record is still open where the text ends")
	}
	if k.counted {
		k.state = k.state.resumes
	}
	k.finish()
}

func (k *specCutter) flagCutError(event string) {
	state := Broken
	if k.layout.options.DoubtfulCuts {
		state = Doubtful
	}
	k.flag(state, k.at, fmt.Sprintf("%s where %s is expected", event, k.state.edges[0].written))
}
