package commands

import (
	"io"
	"slices"

	"sigma/charset"
	"sigma/internal/filter"
	"sigma/internal/layout"
	"sigma/internal/shard"
	"sigma/internal/table"
)

func (m *merger) search() (err error) {
	if len(m.counts) == 0 {
		return m.parts[0].blame(shard.ErrDamaged)
	}
	r := &searchRun{c: m.c, searchAction: &searchAction{count: m.isSet("count"), tally: m.isSet("tally"), format: m.format, out: m.out}}
	r.sum.Total, r.sum.Questions, r.sum.Tally = m.counts[0], m.counts[1:], m.counts[1:]
	for _, s := range m.settings {
		if s.Name == "keyword" || s.Name == "regex" {
			r.question.spec.Keywords = append(r.question.spec.Keywords, s.Value)
		}
	}
	if r.count || r.tally {
		return r.finish()
	}
	if r.printer, err = m.c.newRecordPrinter(m.out, m.format, func() []*input { return m.encoded }); err != nil {
		return err
	}
	defer r.abort()
	if r.printer.named = m.isSet("several"); r.printer.out.wantsColor(m.setting("color")) {
		r.printer.text.query = queryOf(m.settings)
	}
	var questions []int
	err = m.replay(func(part *shard.Reader, f *shard.Frame) error {
		if f.Kind != shard.Record {
			return nil
		}
		in, err := m.inputOf(f, 4, 2)
		if err != nil {
			return err
		}
		text := excerpt{bytes: f.Strings[1], file: in.Name, offset: f.Numbers[1], shift: charset.Shift(f.Numbers[2])}
		if text.encoding, err = m.encoding(f.Strings[0]); err != nil {
			return err
		}
		if f.Numbers[3] != 0 {
			text.bytes, text.Reader = nil, &longRecord{part: part, more: true}
		}
		questions = questions[:0]
		for _, q := range f.Numbers[4:] {
			questions = append(questions, int(q))
		}
		return r.printer.printExcerpt(in, text, questions)
	})
	if err != nil {
		return err
	}
	return r.finish()
}

// A longRecord reads what writeLongRecord wrote.
type longRecord struct {
	part *shard.Reader
	rest []byte
	more bool
}

func (l *longRecord) Read(p []byte) (int, error) {
	for len(l.rest) == 0 {
		if !l.more {
			return 0, io.EOF
		}
		f, err := l.part.Next()
		if err == io.EOF || err == nil && (f.Kind != shard.More || !f.Holds(1, 1)) {
			err = shard.ErrDamaged
		}
		if err != nil {
			return 0, err
		}
		l.rest, l.more = f.Strings[0], f.Numbers[0] != 0
	}
	n := copy(p, l.rest)
	l.rest = l.rest[n:]
	return n, nil
}

func (m *merger) filter() (err error) {
	if len(m.counts) != 3 {
		return m.parts[0].blame(shard.ErrDamaged)
	}
	a := &filterAction{
		count: m.isSet("count"), offsets: m.isSet("offsets"), markedIn: m.isSet("marked-in"), markedOut: m.isSet("marked-out"),
		broken: m.setting("broken"), doubtful: m.setting("doubtful"), format: m.format, out: m.out,
	}
	a.cuts.options.CSV = m.isSet("csv")
	if list := m.setting("print"); list != "" {
		if a.columns, err = filter.ParseFields("fields", list); err != nil {
			return err
		}
		if !m.isSet("format-given") && !m.c.onScreen {
			a.format = table.TSV
		}
	}
	r := &filterRun{filterAction: a, c: m.c, sum: filter.Counts{Passed: m.counts[0], Broken: m.counts[1], Doubtful: m.counts[2]}}
	if !a.count {
		read := &reading{files: 1, all: func() []*input { return m.encoded }}
		if m.isSet("several") {
			read.files++
		}
		if r.printer, err = r.newPrinter(read); err != nil {
			return err
		}
		defer r.abort()
	}
	var record partRecord
	if err := m.replay(func(_ *shard.Reader, f *shard.Frame) error { return m.replayFiltered(r, f, &record) }); err != nil {
		return err
	}
	return r.finish()
}

func (m *merger) replayFiltered(r *filterRun, f *shard.Frame, record *partRecord) error {
	switch p := r.printer; {
	case f.Kind == shard.Unsound:
		in, err := m.inputOf(f, 3, 1)
		if err == nil {
			r.warnUnsound(in, layout.State(f.Numbers[1]), layout.Problem{Offset: f.Numbers[2], Cause: string(f.Strings[0])})
		}
		return err
	case p == nil:
	case f.Kind == shard.Begin:
		in, err := m.inputOf(f, 1, 0)
		if err != nil {
			return err
		}
		return p.begin(in, headerIn(f))
	case f.Kind == shard.Marked && f.Holds(0, 1):
		return p.writeUTF8(f.Strings[0])
	case f.Kind == shard.Passed:
		texts := max(len(p.numbers), 1)
		in, err := m.inputOf(f, 3+texts, 1+texts)
		if err != nil {
			return err
		}
		encoding, err := m.encoding(f.Strings[0])
		if err != nil {
			return err
		}
		*record = partRecord{f, p.numbers}
		return p.printPassed(in, passedRecord{record, encoding, filter.Mark(f.Numbers[2])})
	}
	return nil
}

func headerIn(f *shard.Frame) *layout.Header {
	if len(f.Strings) == 0 {
		return nil
	}
	header := &layout.Header{Row: string(f.Strings[0])}
	for _, name := range f.Strings[1:] {
		header.Names = append(header.Names, string(name))
	}
	return header
}

// A partRecord has what a shard kept of a record: the columns, or else the whole.
type partRecord struct {
	frame   *shard.Frame
	columns []int
}

func (r *partRecord) Place() (offset, size int64)    { return r.frame.Numbers[1], 0 }
func (r *partRecord) Bytes() ([]byte, charset.Shift) { return r.text(0) }

func (r *partRecord) Field(number int) ([]byte, charset.Shift) {
	return r.text(slices.Index(r.columns, number))
}

func (r *partRecord) text(i int) ([]byte, charset.Shift) {
	return r.frame.Strings[1+i], charset.Shift(r.frame.Numbers[3+i])
}
