package commands

import (
	"math"
	"strings"

	"sigma/internal/association"
	"sigma/internal/table"
	"sigma/internal/words"
)

// rankingParams are what COLLOCATE and KEYNESS share: which words they score,
// and how the table is ordered, cut and written.
type rankingParams struct {
	analysis   analysisParams
	lemma      bool
	measure    string
	least, top int
	format     table.Format
	out        outputSpec
}

// params takes the names of the measures, the default first.
func (p *rankingParams) params(measures ...string) []param {
	p.measure, p.least, p.top = measures[0], 1, math.MaxInt32
	return append(p.analysis.flags(),
		param{into: toggle(&p.lemma), flag: "lemma", help: "count Japanese words by their dictionary forms"},
		param{into: unlessEmpty(choice(&p.measure, measures)), flag: "measure", value: "NAME", prompt: "MEASURE:=",
			help: "what to rank by; by default " + measures[0]},
		param{into: kwicNumber(&p.least, 1, math.MaxInt32), flag: "min", value: "N", help: "leave out words with a lower count"},
		param{into: unlessEmpty(kwicNumber(&p.top, 1, math.MaxInt32)), flag: "top", value: "N", prompt: "TOP:=", help: "print only the first N words"},
		formatFlag(&p.format),
		p.out.nameFlag(""),
		p.out.toFlag(),
	)
}

// unlessEmpty lets an empty answer keep the default.
func unlessEmpty(t target) target {
	set := t.set
	t.set = func(value string) error {
		if strings.TrimSpace(value) == "" {
			return nil
		}
		return set(value)
	}
	return t
}

func (p *rankingParams) selector(c *call) (*words.Selector, error) {
	if p.lemma {
		p.analysis.unit = words.Lemma
	}
	selection, err := p.analysis.selection(c)
	return words.NewSelector(selection), err
}

// digits is how many decimals a score gets: few to read, more to compute with.
func (p *rankingParams) digits() int {
	if p.format == table.Text {
		return 2
	}
	return 4
}

// print writes the first rows, each by writeRow.
func (p *rankingParams) print(c *call, rows []association.Row, columns []string, writeRow func(*table.Writer, association.Row)) error {
	if len(rows) == 0 && len(p.analysis.pos) > 0 {
		return c.noResult("no word is left to rank; loosen --pos, which only Japanese words can meet")
	}
	if len(rows) == 0 {
		return c.noResult("no word is left to rank; loosen --min or --stop")
	}
	out, err := c.createOutput(p.out, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	t := out.startTable(p.format, columns...)
	t.Heading()
	for _, row := range rows[:min(p.top, len(rows))] {
		writeRow(t, row)
	}
	return out.commit()
}

// noResult says why there is nothing to show, unless a failure has said so.
func (c *call) noResult(format string, args ...any) error {
	if !c.failed {
		c.warn(format, args...)
	}
	return errNothingFound
}
