package commands

import (
	"slices"
	"strconv"

	"sigma/charset"
	"sigma/internal/table"
	"sigma/sortcmd"
)

// A lookupPrinter prints LOOKUP's answers, as lines or as a table.
type lookupPrinter struct {
	out    *output
	inputs []*input
	table  *table.Writer // nil in the text format
	line   []byte
	found  bool // some key has answered
}

func (a *lookupAction) newPrinter(c *call, tables, inputs []*input) (*lookupPrinter, error) {
	encoding := func() *charset.Encoding { return c.commonEncoding(slices.Concat(tables, inputs)) }
	if a.format == table.CSV || a.format == table.JSONL {
		encoding = inUTF8 // their readers expect it
	}
	out, err := c.createOutput(a.out, encoding)
	if err != nil {
		return nil, err
	}
	p := &lookupPrinter{out: out, inputs: inputs}
	switch {
	case a.format == table.Text:
	case a.match == matchLongest:
		p.table = out.startTable(a.format, "file", "position", "key")
	default:
		p.table = out.startTable(a.format, "file", "record", "key", "entry")
	}
	return p, nil
}

func (p *lookupPrinter) printAnswer(a sortcmd.Answer) error {
	p.found = p.found || a.Key != ""
	if p.table != nil {
		for _, cell := range [...]string{p.inputs[a.Text].Name, string(a.Record), a.Key, a.Entry} {
			p.table.String(cell)
		}
		return p.table.Err()
	}
	p.line = append(p.line[:0], a.Record...)
	return p.endLine(a.Entry)
}

func (p *lookupPrinter) printWord(w sortcmd.Word) error {
	p.found = true
	name := p.inputs[w.Text].Name
	if p.table != nil {
		p.table.String(name)
		p.table.Int(w.Position)
		p.table.String(w.Key)
		return p.table.Err()
	}
	if p.line = p.line[:0]; len(p.inputs) > 1 {
		p.line = append(append(p.line, name...), ':')
	}
	p.line = strconv.AppendInt(p.line, w.Position, 10)
	return p.endLine(w.Key)
}

// endLine adds the last column to the line, and writes it.
func (p *lookupPrinter) endLine(last string) (err error) {
	p.line = append(append(append(p.line, '\t'), last...), '\n')
	if p.out.to == charset.UTF8 {
		err = p.out.writeEncoded(p.line)
	} else {
		err = p.out.writeString(string(p.line))
	}
	if err != nil {
		return err
	}
	return p.out.showNow()
}
