package commands

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"sigma/charset"
	"sigma/internal/filter"
	"sigma/internal/layout"
	"sigma/internal/table"
)

// A filterPrinter prints what passes a filter: as records, as their offsets, as
// a marked text, or as a table.
type filterPrinter struct {
	recordPrinter
	action *filterAction

	begun   bool
	header  *layout.Header // of the present text
	numbers []int          // of the columns, in the present text
	marker  filter.Marker

	lineEnds map[*charset.Encoding][]byte
}

func (r *filterRun) newPrinter(read *reading) (*filterPrinter, error) {
	encoding := func() *charset.Encoding { return r.c.commonEncoding(read.all()) }
	if r.format == table.CSV || r.format == table.JSONL || r.markedIn || r.markedOut || r.offsets {
		encoding = inUTF8
	}
	out, err := r.c.createOutput(r.out, encoding)
	if err != nil {
		return nil, err
	}
	p := &filterPrinter{action: r.filterAction, lineEnds: map[*charset.Encoding][]byte{}}
	p.recordPrinter = recordPrinter{c: r.c, out: out, text: highlighter{c: r.c, out: out}, cell: textWriter{to: charset.UTF8}}
	several := read.files > 1 || len(r.files) > 1 || len(r.in.where) > 0
	p.named = several && (r.offsets || !r.cuts.options.CSV && !r.markedIn) // names would spoil a CSV
	return p, nil
}

// begin turns to a text, and prints whatever heads its records.
func (p *filterPrinter) begin(in *input, header *layout.Header) (err error) {
	a, first := p.action, !p.begun
	changed := !first && !slices.Equal(namesIn(header), namesIn(p.header))
	p.begun, p.header = true, header
	if p.numbers, err = filter.Numbers(a.columns, header); err != nil {
		return fmt.Errorf("%s: %w", in.Name, err)
	}
	switch {
	case a.markedOut && changed:
		return fmt.Errorf("%s: its header differs from that of the file before, and a marked text has only one", in.Name)
	case first:
		return p.printHeading()
	case changed && p.table == nil:
		return p.printHeading()
	}
	return nil
}

func namesIn(header *layout.Header) []string {
	if header == nil {
		return nil
	}
	return header.Names
}

func (p *filterPrinter) printHeading() error {
	switch a := p.action; {
	case a.markedOut:
		return p.writeUTF8(p.marker.Heading(p.header))
	case a.columns != nil:
		p.table = p.out.startTable(a.format, p.columnNames()...)
	case a.format != table.Text && a.offsets:
		p.table = p.out.startTable(a.format, "file", "offset")
	case a.format != table.Text:
		p.table = p.out.startTable(a.format, "file", "offset", "mark", "text")
	case p.header != nil && !a.offsets:
		return p.writeUTF8([]byte(p.header.Row + "\n"))
	}
	return nil
}

func (p *filterPrinter) writeUTF8(text []byte) error {
	if p.action.markedOut && !p.c.onScreen {
		return p.out.writeEncoded(text) // invalid bytes are for the last FILTER to warn of
	}
	return p.text.write(excerpt{bytes: text, file: "FILTER", encoding: charset.UTF8})
}

func (p *filterPrinter) columnNames() (names []string) {
	header := namesIn(p.header)
	for i, column := range p.action.columns {
		name := "$" + column.Name
		if i < len(p.numbers) && p.numbers[i] > 0 && p.numbers[i] <= len(header) && header[p.numbers[i]-1] != "" {
			name = header[p.numbers[i]-1]
		}
		// JSON loses one of two members with the same name.
		for n, base := 2, name; slices.Contains(names, name); n++ {
			name = base + "_" + strconv.Itoa(n)
		}
		names = append(names, name)
	}
	return names
}

// A passedRecord comes from a filter, or from a part that is being merged.
type passedRecord struct {
	recordTexts
	Encoding *charset.Encoding
	Mark     filter.Mark
}

type recordTexts interface {
	Place() (offset, size int64)
	Bytes() ([]byte, charset.Shift)
	Field(number int) ([]byte, charset.Shift)
}

func (p *filterPrinter) print(in *input, record *filter.Record) error {
	if !p.action.markedOut {
		return p.printPassed(in, passedRecord{record, record.Encoding, record.Mark})
	}
	if err := p.writeUTF8(p.marker.Row(record)); err != nil {
		return err
	}
	return p.out.showNow()
}

func (p *filterPrinter) printPassed(in *input, record passedRecord) error {
	if p.table != nil {
		return p.printCells(in, record)
	}
	if err := p.printLine(in, record); err != nil {
		return err
	}
	return p.out.showNow()
}

// excerptOf returns some of a record's text, for printing.
func excerptOf(in *input, record passedRecord, text []byte, shift charset.Shift) excerpt {
	if text == nil {
		text = []byte{} // nil would mean that it is behind a Reader
	}
	offset, _ := record.Place()
	return excerpt{bytes: text, file: in.Name, offset: offset, encoding: record.Encoding, shift: shift}
}

func (p *filterPrinter) printLine(in *input, record passedRecord) error {
	if p.named {
		if err := p.printName(in); err != nil {
			return err
		}
	}
	text, shift := record.Bytes()
	whole := excerptOf(in, record, text, shift)
	if p.action.offsets {
		return p.out.writeString(strconv.FormatInt(whole.offset, 10) + "\n")
	}
	if err := p.text.write(whole); err != nil || p.endsLine(whole) {
		return err
	}
	return p.out.writeEncoded(p.out.lineEnd)
}

// endsLine reports whether a record brings its own line end.
func (p *filterPrinter) endsLine(e excerpt) bool {
	lineEnd, known := p.lineEnds[e.encoding]
	if !known {
		lineEnd, _, _ = e.encoding.AppendEncoded(nil, "\n", 0)
		p.lineEnds[e.encoding] = lineEnd
	}
	return bytes.HasSuffix(e.bytes, lineEnd)
}

func (p *filterPrinter) printCells(in *input, record passedRecord) error {
	if p.action.columns == nil {
		offset, _ := record.Place()
		p.table.String(in.Name)
		if p.table.Int(offset); p.action.offsets {
			return p.table.Err()
		}
		p.table.Int(int64(record.Mark))
		text, shift := record.Bytes()
		return p.printCell(excerptOf(in, record, text, shift))
	}
	for _, number := range p.numbers {
		if number == filter.MarkField {
			p.table.Int(int64(record.Mark))
			continue
		}
		text, shift := record.Field(number)
		if err := p.printCell(excerptOf(in, record, text, shift)); err != nil {
			return err
		}
	}
	return p.table.Err()
}

func (p *filterPrinter) printCell(text excerpt) error {
	p.cell.w = p.table.BeginText()
	if err := p.c.copyText(&p.cell, text); err != nil {
		return err
	}
	p.table.EndText()
	return p.table.Err()
}

func (p *filterPrinter) commit() error {
	if !p.begun { // there was no record, but a table still has its heading
		if err := p.printHeading(); err != nil {
			return err
		}
	}
	return p.out.commit()
}
