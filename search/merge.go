package search

import (
	"fmt"

	"sigma/internal/records"
	"sigma/internal/source"
)

// A merger takes the parts in order. It judges the records that span chunks,
// and hands all answering records to the caller.
type merger struct {
	*worker
	opt    *Options
	texts  []Text
	open   records.Open
	has    bool // the open record is not empty
	record Record
}

func (m *merger) merge(c *source.Chunk, p *part) error {
	if m.opt.Progress != nil {
		m.opt.Progress(int64(c.To - c.From))
	}
	if c.Rival != nil && m.opt.Doubt != nil {
		m.opt.Doubt(c.Text, c.Encoding, c.Rival)
	}
	if !c.First {
		if err := m.extend(c, &p.head); err != nil {
			return err
		}
		if !p.closes && !c.Last {
			return nil
		}
		if err := m.closeOpen(c); err != nil || !p.closes {
			return err
		}
	}
	shifts, questions, located := records.ShiftsOf(c), 0, 0
	for _, f := range p.found.records {
		m.record = Record{
			Text: c.Text, Offset: c.Offset + int64(f.start), Size: int64(f.end - f.start), Encoding: c.Encoding, Shift: shifts.At(f.start),
			Questions: p.found.questions[questions:f.questions], bytes: c.Bytes[f.start:f.end],
			located: p.found.located[located:f.located],
		}
		if err := m.opt.Found(&m.record); err != nil {
			return err
		}
		questions, located = f.questions, f.located
	}
	if c.Last {
		return nil
	}
	if m.wantRecords {
		m.open.Begin(c.ReaderAt(), c.Offset+int64(p.tail.from), shifts.At(p.tail.from))
	}
	return m.extend(c, &p.tail)
}

// extend adds an edge to the open record.
func (m *merger) extend(c *source.Chunk, e *edge) error {
	w := walk{counter: m.counter, chunk: c, cuts: e.cuts, at: e.from, has: m.has, shifts: records.ShiftsOf(c), joins: true}
	if e.scanned {
		w.matches(e.matches)
	} else {
		s, err := m.scannersFor(c.Encoding)
		if err != nil {
			return err
		}
		for batch := range s.keywords.Scan(window(c, e.from, e.to)) {
			w.matches(batch)
		}
	}
	w.finish(e.to)
	if m.has = w.has; m.err != nil {
		return m.tooLong(c)
	}
	// The record's bytes go on from where they stopped, which is before e.from
	// if an item delimiter came over the cut.
	if from := int(m.open.Offset + m.open.Size - c.Offset); m.wantRecords && from < e.to {
		return m.open.Add(c.Bytes[from:e.to])
	}
	return nil
}

func (m *merger) closeOpen(c *source.Chunk) error {
	if !m.has {
		m.text.bytes = nil // shift codes at most
		return nil
	}
	m.has = false
	answers := m.endRecord()
	if m.err != nil {
		return m.tooLong(c)
	}
	if len(answers) == 0 || !m.wantRecords {
		return nil
	}
	m.record = Record{Text: c.Text, Offset: m.open.Offset, Size: m.open.Size, Encoding: c.Encoding, Shift: m.open.Shift, Questions: answers}
	m.record.bytes, m.record.section = m.open.Content()
	return m.opt.Found(&m.record)
}

func (m *merger) tooLong(c *source.Chunk) error {
	return fmt.Errorf("%s: at offset %d: %w", m.texts[c.Text].Name, m.text.offset, m.err)
}

func (m *merger) failed(text int, err error) {
	m.abandon()
	m.has = false
	m.opt.Failed(text, err)
}
