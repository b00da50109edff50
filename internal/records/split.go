package records

import (
	"sync"

	"sigma/charset"
	"sigma/internal/lines"
	"sigma/internal/pattern"
	"sigma/internal/source"
	"sigma/pmm"
)

// Machines compiles a set of patterns once for each encoding that is met.
// It is safe for concurrent use.
type Machines struct {
	Patterns []pattern.Pattern
	Options  pmm.Options // but for the encoding

	mu       sync.Mutex
	compiled map[*charset.Encoding]*pmm.Machine
}

func (m *Machines) machine(enc *charset.Encoding) (machine *pmm.Machine, err error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.compiled == nil {
		m.compiled = map[*charset.Encoding]*pmm.Machine{}
	}
	if m.compiled[enc] == nil {
		opt := m.Options
		opt.Encoding = enc
		m.compiled[enc], err = pmm.Compile(m.Patterns, opt)
	}
	return m.compiled[enc], err
}

// Scanners holds one goroutine's scanners for one Machines. The zero value is ready.
type Scanners map[*charset.Encoding]*pmm.Scanner

// For returns the scanner for an encoding.
func (s *Scanners) For(m *Machines, enc *charset.Encoding) (*pmm.Scanner, error) {
	if *s == nil {
		*s = Scanners{}
	}
	if (*s)[enc] == nil {
		machine, err := m.machine(enc)
		if err != nil {
			return nil, err
		}
		(*s)[enc] = machine.NewScanner()
	}
	return (*s)[enc], nil
}

// delimiters has no patterns where records are lines, which need no machine.
type delimiters struct {
	Machines
	reach int
}

func newDelimiters(patterns []pattern.Pattern) *delimiters {
	d := new(delimiters)
	if len(patterns) == 1 && len(patterns[0]) == 1 && patterns[0][0].Text == "\n" {
		return d
	}
	d.Patterns = patterns
	for _, p := range patterns {
		d.reach = max(d.reach, p.Reach())
	}
	return d
}

// A division is a chunk as whole records, and the two ends that are not.
type division struct {
	head, tail Span
	inner      Batch
	closes     bool // the head's record ends here; if not, the head is all there is
}

// A splitter divides chunks, for one goroutine.
type splitter struct {
	delimiters *delimiters
	scanners   Scanners
	cutter     Cutter
	cuts       []Cut
	ends       []int32
}

func (s *splitter) split(c *source.Chunk, d *division) error {
	if len(s.delimiters.Patterns) == 0 && c.Encoding != charset.ISO2022JP {
		s.splitLines(c, d)
		return nil
	}
	at, err := s.findCuts(c)
	if err != nil {
		return err
	}
	*d = division{inner: Batch{Text: c.Text, Encoding: c.Encoding, Bytes: c.Bytes, Offset: c.Offset, Records: d.inner.Records[:0]}}
	d.closes = c.First
	if c.Last {
		s.cuts = append(s.cuts, Cut{Start: c.To, End: c.To})
	}
	shifts := ShiftsOf(c)
	for _, cut := range s.cuts {
		if at < cut.Start {
			span := Span{at, cut.Start, shifts.At(at)}
			if !d.closes {
				d.head = span
			} else if HasText(c.Encoding, c.Bytes[at:cut.Start]) {
				d.inner.Records = append(d.inner.Records, span)
			}
		}
		at, d.closes = max(at, cut.End), true
	}
	if at < c.To {
		if rest := (Span{at, c.To, shifts.At(at)}); d.closes {
			d.tail = rest
		} else {
			d.head = rest
		}
	}
	return nil
}

// splitLines is split for the commonest case, with no shifts to keep track of.
func (s *splitter) splitLines(c *source.Chunk, d *division) {
	s.ends = lines.AppendAll(s.ends[:0], c.Encoding, c.Bytes[c.From:c.To], c.From)
	if c.Last {
		s.ends = append(s.ends, int32(c.To))
	}
	ends, at, width, spans := s.ends, c.From, lines.Width(c.Encoding), d.inner.Records[:0]
	*d = division{closes: c.First || len(ends) > 0}
	if !d.closes {
		d.head, at = Span{Start: at, End: c.To}, c.To
	} else if !c.First {
		d.head, at, ends = Span{Start: at, End: int(ends[0])}, int(ends[0])+width, ends[1:]
	}
	for _, end := range ends {
		if at < int(end) {
			spans = append(spans, Span{Start: at, End: int(end)})
		}
		at = int(end) + width
	}
	if at < c.To {
		d.tail = Span{Start: at, End: c.To}
	}
	d.inner = Batch{Text: c.Text, Encoding: c.Encoding, Bytes: c.Bytes, Offset: c.Offset, Records: spans}
}

// findCuts fills s.cuts, and returns where the chunk's first record goes on.
func (s *splitter) findCuts(c *source.Chunk) (from int, err error) {
	s.cuts = s.cuts[:0]
	if d := s.delimiters; len(d.Patterns) > 0 {
		scanner, err := s.scanners.For(&d.Machines, c.Encoding)
		if err != nil {
			return 0, err
		}
		s.cuts, from, err = s.cutter.Cut(s.cuts, c, scanner, len(d.Patterns), 0, d.reach)
		return from, err
	}
	// CRLF is two cuts, since the nothing between them is no record.
	width := lines.Width(c.Encoding)
	s.ends = lines.AppendAll(s.ends[:0], c.Encoding, c.Bytes[c.From:c.To], c.From)
	for _, at := range s.ends {
		s.cuts = append(s.cuts, Cut{Start: int(at), End: int(at) + width})
	}
	return c.From, nil
}
