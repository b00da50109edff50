// Package records finds the delimiters in chunks of text, and holds the part of
// a record that is open between two chunks.
package records

import (
	"sigma/charset"
	"sigma/internal/source"
	"sigma/pmm"
)

// A Cut is a delimiter that was found in a chunk.
type Cut struct {
	Start, End int
	Item       bool // it ends an item only
}

// A Cutter finds delimiters leftmost-longest. Those of records come first, and
// those of items are found within the records. Each goroutine needs its own.
type Cutter struct {
	records, items []Cut
}

// Cut appends the delimiters of a chunk to dst, and returns where the last one
// of the chunk before ends, or c.From. Of the scanner's patterns, the first
// recordPatterns end records and the others items. Delimiters that begin up to
// beyond bytes after the chunk are included; for that the chunk must see that
// far and twice the delimiters' reach.
//
// Whether a delimiter such as "aa" is one depends on all the text before it,
// so the candidates are found on every core and chosen in turn, by a relay.
func (k *Cutter) Cut(dst []Cut, c *source.Chunk, s *pmm.Scanner, recordPatterns, beyond, reach int) (cuts []Cut, resume int, err error) {
	k.records, k.items = k.records[:0], k.items[:0]
	limit := c.To + beyond
	for batch := range s.Scan(pmm.Window{Text: c.Bytes, Shift: c.Shift, From: c.From, To: min(limit+reach, len(c.Bytes))}) {
		for _, m := range batch {
			cut := Cut{m.Start, m.End, m.Pattern >= recordPatterns}
			if cut.Item {
				k.items = append(k.items, cut)
			} else if n := len(k.records); n > 0 && k.records[n-1].Start == m.Start {
				k.records[n-1].End = m.End
			} else {
				k.records = append(k.records, cut)
			}
		}
	}
	err = c.Relay(func(from int) int {
		resume, cuts = from, k.choose(dst, from, limit)
		for i := len(cuts) - 1; i >= len(dst); i-- {
			if cuts[i].Start < c.To {
				return cuts[i].End
			}
		}
		return from
	})
	return cuts, resume, err
}

func (k *Cutter) choose(cuts []Cut, at, limit int) []Cut {
	items := k.items
	const never = 1 << 31
	for _, record := range append(k.records, Cut{Start: never, End: never}) {
		if record.Start < at {
			continue
		}
		for ; len(items) > 0 && items[0].Start < min(record.Start, limit); items = items[1:] {
			item := items[0]
			if item.End > record.Start {
				continue
			}
			if item.Start >= at {
				cuts, at = append(cuts, item), item.End
			} else if n := len(cuts) - 1; n >= 0 && cuts[n].Item && cuts[n].Start == item.Start {
				cuts[n].End, at = item.End, item.End
			}
		}
		if record.Start >= limit {
			break
		}
		cuts, at = append(cuts, record), record.End
	}
	return cuts
}

// HasText reports whether a stretch holds anything but shift codes.
func HasText(enc *charset.Encoding, stretch []byte) bool {
	for enc == charset.ISO2022JP && len(stretch) > 0 {
		c := enc.Decode(stretch, 0)
		if c.Rune != charset.ShiftCode {
			break
		}
		stretch = stretch[c.Size:]
	}
	return len(stretch) > 0
}

// Shifts tells the shift at boundaries of a chunk, which are asked for in order.
type Shifts struct {
	chunk *source.Chunk
	at    int
	shift charset.Shift
}

// ShiftsOf begins at the start of a chunk's bytes.
func ShiftsOf(c *source.Chunk) Shifts { return Shifts{chunk: c, shift: c.Shift} }

// At returns the shift at a boundary that is not before the last one asked for.
func (s *Shifts) At(at int) charset.Shift {
	if s.chunk.Encoding == charset.ISO2022JP {
		_, s.shift = charset.ISO2022JP.Sync(s.chunk.Bytes[s.at:], s.shift, at-s.at)
		s.at = at
	}
	return s.shift
}
