package commands

import (
	"sigma/charset"
	"sigma/internal/source"
	"sigma/internal/table"
	"sigma/internal/terminal"
	"sigma/search"
)

// A recordPrinter prints the records that a search finds. There may be
// millions, so it allocates nothing for one.
type recordPrinter struct {
	c     *call
	out   *output
	text  highlighter
	named bool // put the file's name before each record

	last   *input
	prefix []byte // for the records of last

	table     *table.Writer // nil in the text format
	cell      textWriter
	questions []int
}

func (c *call) newRecordPrinter(spec outputSpec, format table.Format, inputs func() []*input) (*recordPrinter, error) {
	encoding := func() *charset.Encoding { return c.commonEncoding(inputs()) }
	if format == table.CSV || format == table.JSONL {
		encoding = inUTF8 // their readers expect it
	}
	out, err := c.createOutput(spec, encoding)
	if err != nil {
		return nil, err
	}
	p := &recordPrinter{c: c, out: out, cell: textWriter{to: charset.UTF8}}
	p.text = highlighter{c: c, out: out}
	if format != table.Text {
		p.table = out.startTable(format, "file", "offset", "questions", "text")
	}
	return p, nil
}

func (p *recordPrinter) print(in *input, record *search.Record) error {
	text := excerpt{bytes: record.Bytes(), file: in.Name, offset: record.Offset, encoding: record.Encoding, shift: record.Shift}
	if text.bytes == nil {
		text.Reader = source.Stoppable(p.c.ctx, record.Reader())
	}
	return p.printExcerpt(in, text, record.Questions)
}

func (p *recordPrinter) printExcerpt(in *input, text excerpt, questions []int) error {
	if p.table != nil {
		return p.printRow(text, questions)
	}

	if p.named {
		if err := p.printName(in); err != nil {
			return err
		}
	}
	if err := p.text.write(text); err != nil {
		return err
	}
	if err := p.out.writeEncoded(p.out.lineEnd); err != nil {
		return err
	}
	return p.out.showNow()
}

func (p *recordPrinter) printName(in *input) (err error) {
	if in != p.last {
		name := in.Name
		if p.c.onScreen {
			name = terminal.Visible(name)
		}
		p.last = in
		if p.prefix, err = p.out.encode(p.prefix[:0], name+":"); err != nil {
			return err
		}
	}
	p.text.setStyle(terminal.FileName)
	defer p.text.setStyle(terminal.Plain)
	return p.out.writeEncoded(p.prefix)
}

func (p *recordPrinter) printRow(text excerpt, questions []int) error {
	p.questions = p.questions[:0]
	for _, q := range questions {
		p.questions = append(p.questions, q+1)
	}
	p.table.String(text.file)
	p.table.Int(text.offset)
	p.table.Ints(p.questions)
	p.cell.w = p.table.BeginText()
	if err := p.c.copyText(&p.cell, text); err != nil {
		return err
	}
	p.table.EndText()
	return p.table.Err()
}
