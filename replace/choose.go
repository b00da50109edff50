package replace

import (
	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/source"
	"sigma/pmm"
)

// A part is what becomes of a chunk: the stretch that it answers for, which
// begins after any match that reaches into it, and the matches in that.
type part struct {
	from, to int
	matches  []pmm.Match

	built   bool // text is the new text; else it would have been too large
	text    []byte
	invalid int64
}

// choose finds the best match at each place, on every core, and then takes
// those that do not overlap, in turn with the neighbouring chunks.
func (j *job) choose(c *source.Chunk, s *pmm.Scanner, p *part) error {
	best := p.matches[:0]
	for batch := range s.Scan(pmm.Window{Text: c.Bytes, Shift: c.Shift, From: c.From, To: c.To}) {
		for _, m := range batch {
			// Of the matches at one place, the longest and latest comes last.
			if n := len(best) - 1; n >= 0 && best[n].Start == m.Start {
				best[n] = m
			} else {
				best = append(best, m)
			}
		}
	}
	return c.Relay(func(at int) int {
		p.from, p.matches = at, best[:0]
		for _, m := range best {
			if m.Start >= at {
				p.matches, at = append(p.matches, m), m.End
			}
		}
		if p.to = max(at, c.To); at < c.To && c.Encoding != j.to && !j.exact {
			p.to = afterMarks(c, p.to)
		}
		return p.to
	})
}

// afterMarks moves a cut past the marks of the letter before it, since the
// output's encoding may hold the two only composed.
func afterMarks(c *source.Chunk, at int) int {
	if c.Encoding == charset.ISO2022JP {
		return at
	}
	before, _ := c.Encoding.Sync(c.Bytes, 0, at-1)
	if !pattern.TakesMarks(c.Encoding.Decode(c.Bytes[before:], 0).Rune) {
		return at
	}
	for limit := min(at+32, len(c.Bytes)); at < limit; {
		next := c.Encoding.Decode(c.Bytes[at:], 0)
		if !pattern.IsMark(next.Rune) {
			break
		}
		at += next.Size
	}
	return at
}
