package commands

import (
	"sigma/internal/layout"
	"sigma/search"
)

// layoutParams say how a command cuts its texts into records and fields.
type layoutParams struct {
	options              layout.Options
	byteOrder, cutErrors string
}

// delimiterFlag is apart from the other flags because it has a prompt, whose
// place among the prompts is the command's to choose.
func (p *layoutParams) delimiterFlag() param {
	return param{into: texts(&p.options.Delimiters), flag: "delimiter", letter: 'd', value: "DELIM", help: `what separates records; by default \n`,
		heading: "RECORD DELIMITERS", prompt: "D##:=", check: func(_ *call, answer string) error { return search.CheckDelimiter(answer) }}
}

// after returns a command's own params, followed by the group's but for delimiterFlag.
func (p *layoutParams) after(own ...param) []param {
	o := &p.options
	return append(own,
		param{into: text(&o.Field), flag: "field", value: "DELIM", help: "what separates the fields of a record"},
		param{into: toggle(&o.CSV), flag: "csv", help: "records are the rows of CSV, and the first names the fields"},
		param{into: text(&o.Separator), flag: "separator", value: "SIGN", help: "what separates the cells of CSV; by default , or ; or tab as in the first row"},
		param{into: toggle(&o.NoHeader), flag: "no-header", help: "the first row of CSV is a record too"},
		param{into: text(&o.Spec), flag: "layout", value: "SPEC", help: "where records and fields begin and end, as in RS/<p>/ RE/\\n/"},
		param{into: choice(&p.byteOrder, []string{"little", "big"}), flag: "byte-order", value: "ORDER", help: "of the counts that a layout reads with C*"},
		param{into: choice(&p.cutErrors, []string{"broken", "doubtful"}), flag: "cut-errors", value: "STATE", help: "what a record is that ends before its layout does"},
	)
}

// compile reads the layout, before any file is touched.
func (p *layoutParams) compile() (*layout.Layout, error) {
	o := p.options
	o.BigEndian, o.DoubtfulCuts = p.byteOrder == "big", p.cutErrors == "doubtful"
	return layout.New(o)
}
