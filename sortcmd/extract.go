package sortcmd

import (
	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/utf8check"
	"sigma/pmm"
)

// A keySet is the keys of a sort, with one machine for the ends of all their ranges.
type keySet struct {
	keys    []*Key
	markers records.Machines
	ranges  []markerPair
	every   int // the key that is extracted again and again, or -1
}

// A markerPair numbers a key's from and to in the machine; -1 is none.
type markerPair struct{ from, to int }

// newKeySet takes no keys to mean the whole record.
func newKeySet(keys []*Key) (*keySet, error) {
	if len(keys) == 0 {
		keys = []*Key{{}}
	}
	s := &keySet{keys: keys, every: -1}
	number := func(marker pmm.Pattern) int {
		if marker == nil {
			return -1
		}
		s.markers.Patterns = append(s.markers.Patterns, marker)
		return len(s.markers.Patterns) - 1
	}
	for i, k := range keys {
		s.ranges = append(s.ranges, markerPair{number(k.from), number(k.to)})
		if k.every && s.every >= 0 {
			return nil, k.errorf(0, "only one key can have every, and %s has it", keys[s.every].what)
		} else if k.every {
			s.every = i
		}
	}
	return s, nil
}

// An extractor takes the keys out of records. Each goroutine needs its own.
// Call begin for a batch, then each for its records, in order.
type extractor struct {
	*keySet
	// invalid is the offset in the text of the batch's first invalid byte that
	// has been decoded, or -1.
	invalid int64

	fields   *fieldRanges // nil unless records have fields
	batch    *records.Batch
	valid    bool // the batch is UTF-8 throughout, and needs no decoding
	scanners records.Scanners
	matches  []pmm.Match // of the markers, in the batch
	ahead    []pmm.Match // those not before the current record
	values   [][]byte
	buffers  [][]byte
}

func (s *keySet) newExtractor() *extractor {
	return &extractor{keySet: s, values: make([][]byte, len(s.keys)), buffers: make([][]byte, len(s.keys))}
}

// begin finds the markers of a whole batch, in its own encoding.
func (e *extractor) begin(b *records.Batch) error {
	first, last := b.Records[0], b.Records[len(b.Records)-1]
	text := b.Bytes[first.Start:last.End]
	e.batch, e.invalid, e.matches = b, -1, e.matches[:0]
	e.valid = b.Encoding == charset.UTF8 && utf8check.Valid(text)
	if len(e.markers.Patterns) > 0 {
		scanner, err := e.scanners.For(&e.markers, b.Encoding)
		if err != nil {
			return err
		}
		for found := range scanner.Scan(pmm.Window{Text: text, Shift: first.Shift, To: len(text)}) {
			for _, m := range found {
				e.matches = append(e.matches, pmm.Match{Start: first.Start + m.Start, End: first.Start + m.End, Pattern: m.Pattern})
			}
		}
	}
	e.ahead = e.matches
	return nil
}

// each calls entry with a record's keys as decoded text, nil where one is
// missing: once, or for each extraction of every, or never if the record is
// dropped. They are valid during the call.
func (e *extractor) each(record records.Span, entry func(keys [][]byte) error) error {
	for len(e.ahead) > 0 && e.ahead[0].Start < record.Start {
		e.ahead = e.ahead[1:]
	}
	var repeated cursor
	var repeater *extractor
	if e.fields != nil {
		e.fields.nextRecord()
	}
	for i, k := range e.keys {
		from, c := e, cursor{rest: record, marks: e.ahead}
		if e.fields != nil {
			var err error
			if from, c, err = e.fields.open(i); err != nil {
				return err
			}
		}
		if e.values[i] = nil; from != nil {
			e.values[i] = from.next(i, &c)
			if e.invalid < 0 {
				e.invalid = from.invalid
			}
		}
		if e.values[i] == nil && k.missing == missingDrop {
			return nil
		}
		if i == e.every {
			repeater, repeated = from, c
		}
	}
	for {
		if err := entry(e.values); err != nil || repeater == nil {
			return err
		}
		if e.values[e.every] = repeater.next(e.every, &repeated); e.values[e.every] == nil {
			return nil
		}
	}
}

// A cursor is how far one key has got in a record.
type cursor struct {
	text    []byte // the current range, decoded
	at      int
	started bool
	rest    records.Span // the record from the current range on
	resume  int          // where the next range may be opened
	marks   []pmm.Match
}

// next returns the next extraction of a key, or nil.
func (e *extractor) next(key int, c *cursor) []byte {
	k := e.keys[key]
	for {
		if c.at < len(c.text) {
			start, end := k.shape.find(c.text, c.at)
			if c.at = end; start < end {
				return c.text[start:end]
			}
		}
		if c.started && (!k.every || k.from == nil) {
			return nil
		}
		text := e.nextRange(key, c)
		if text == nil || k.shape == nil {
			return text
		}
		c.text, c.at = text, 0
	}
}

// nextRange returns a key's next range as decoded text, or nil.
func (e *extractor) nextRange(key int, c *cursor) []byte {
	c.started = true
	span, pair := c.rest, e.ranges[key]
	if pair.from >= 0 {
		m, ok := c.marker(pair.from, max(c.resume, span.Start), span.End)
		if !ok {
			return nil
		}
		if enc := e.batch.Encoding; enc == charset.ISO2022JP {
			_, span.Shift = enc.Sync(e.batch.Bytes[span.Start:span.End], span.Shift, m.End-span.Start)
		}
		span.Start = m.End
		c.rest = span
	}
	if pair.to >= 0 {
		if m, ok := c.marker(pair.to, span.Start, span.End); ok {
			span.End = m.Start
		}
	}
	c.resume = span.End
	return e.decode(&e.buffers[key], span)
}

// marker returns the first match of a marker that lies between two offsets.
func (c *cursor) marker(number, from, to int) (pmm.Match, bool) {
	for len(c.marks) > 0 && c.marks[0].Start < from {
		c.marks = c.marks[1:]
	}
	for _, m := range c.marks {
		if m.Start >= to {
			break
		}
		if m.Pattern == number && m.End <= to {
			return m, true
		}
	}
	return pmm.Match{}, false
}

// decode returns a stretch of the batch as decoded text, which is never nil.
// It uses the buffer only if the bytes will not do as they are.
func (e *extractor) decode(buffer *[]byte, span records.Span) []byte {
	raw := e.batch.Bytes[span.Start:span.End]
	if e.valid || len(raw) == 0 {
		return raw
	}
	var invalid int
	*buffer, invalid = appendDecoded((*buffer)[:0], raw, e.batch.Encoding, span.Shift)
	if at := e.batch.Offset + int64(span.Start+invalid); invalid >= 0 && (e.invalid < 0 || at < e.invalid) {
		e.invalid = at
	}
	if *buffer == nil {
		return raw[:0]
	}
	return *buffer
}
