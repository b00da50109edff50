package commands

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/concordance"
	"sigma/internal/index"
	"sigma/internal/plot"
	"sigma/internal/table"
	"sigma/search"
)

// svgFormat is PLOT's addition to the formats of tables.
const svgFormat table.Format = "svg"

func plotCommand() command {
	return command{
		name: "PLOT", shortest: "PLO",
		summary: "draw where a keyword falls, or how often by a field",
		help: `Draws a strip for each work with a hit, from its start to its end. A digit is
the number of hits in that part, and # is ten or more. With --by it draws a bar
for each value of a metadata field, as long as the hits per million characters.
Keywords are those of SEARCH. An output whose name ends in .svg is a picture.`,
		examples: []string{
			"PLOT 猫 SOSEKI.*",
			"PLOT --by author --rank -o ./cats.svg 猫 novels/ --markup auto",
		},
		new: func() action { return new(plotAction) },
	}
}

type plotAction struct {
	question questionParams
	index    indexParams
	files    []areas.Name
	in       inputParams

	by        string
	all, rank bool
	format    table.Format
	out       outputSpec
}

func (a *plotAction) params() []param {
	question := a.question.params()
	for i := range question {
		if p := &question[i]; p.flag != "keyword" {
			p.heading, p.prompt = "", ""
		}
	}
	format := formatFlag(&a.format)
	format.into = choice(&a.format, append(table.Formats(), string(svgFormat)))
	return a.in.after(append(slices.Concat(question, a.index.params()),
		param{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE",
			heading: "INPUT FILES", prompt: "FILE##:=", check: exists, help: "what to search"},
		param{into: text(&a.by), flag: "by", value: "FIELD", prompt: "BY FIELD:=", help: "draw bars by this metadata field"},
		param{into: toggle(&a.all), flag: "all", help: "draw the works without a hit too"},
		param{into: toggle(&a.rank), flag: "rank", help: "put the works with most hits, or the longest bars, first"},
		format,
		a.out.nameFlag(""),
		a.out.toFlag(),
	)...)
}

// A plottedWork is a file and its hits.
type plottedWork struct {
	in    *input
	strip plot.Strip
}

func (a *plotAction) run(c *call) error {
	if !c.given["format"] && strings.EqualFold(filepath.Ext(a.out.name.Path), ".svg") {
		a.format = svgFormat
	}
	if a.format == svgFormat && a.out.to != nil && a.out.to != charset.UTF8 {
		return errors.New("an SVG is written in UTF-8; leave out --to")
	}
	query, err := a.question.compile(c)
	if err != nil {
		return err
	}
	read, err := c.selectReading(a.files, a.in, a.index, index.QueryOf(query, true))
	if err != nil {
		return err
	}
	if a.by = strings.TrimSpace(a.by); a.by != "" {
		if a.by, err = plotField(a.by, read.all()); err != nil {
			return err
		}
	}
	works, err := c.locateHits(query, read)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(works, func(w *plottedWork) bool { return w.strip.Count > 0 }) {
		return c.noResult("no occurrence was found, so there is nothing to draw")
	}
	out, err := c.createOutput(a.out, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	if a.by != "" {
		err = a.drawBars(c, out, works)
	} else {
		err = a.drawStrips(out, works)
	}
	if err != nil {
		return err
	}
	return out.commit()
}

// locateHits returns every selected work, also those that the index ruled out.
func (c *call) locateHits(query *search.Query, read *reading) ([]*plottedWork, error) {
	for i, in := range read.inputs {
		if in.Size < 0 {
			c.spool(in) // a position is a share of the size, which a stream does not tell
			read.texts[i] = in.Text
		}
	}
	var works []*plottedWork
	named := map[string]*plottedWork{}
	for _, in := range read.all() {
		w := &plottedWork{in: in, strip: plot.Strip{Label: in.field("title")}}
		if w.strip.Label == "" {
			w.strip.Label = in.Name
		}
		works, named[in.Name] = append(works, w), w
	}
	// Where texts and works pair off, a file that was named twice stays two works.
	workOf := func(text int) *plottedWork { return named[read.inputs[text].Name] }
	if slices.Equal(read.inputs, read.all()) {
		workOf = func(text int) *plottedWork { return works[text] }
	}
	return works, concordance.Find(c.ctx, read.texts, query, concordance.Options{
		Line: func(l concordance.Line) error {
			workOf(l.Text).strip.Add(l.Offset, read.inputs[l.Text].Size)
			return nil
		},
		Search: search.Options{
			Progress: c.progress(read.size()),
			Failed:   func(text int, err error) { c.failInput(read.inputs[text], err) },
			Doubt:    c.doubt(read.inputs),
		},
	})
}

// subject names the keywords, for the title of a picture.
func (a *plotAction) subject() string {
	const most = 5
	keywords := a.question.spec.Keywords
	if len(keywords) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(keywords[:most], ", "), len(keywords)-most)
	}
	return strings.Join(keywords, ", ")
}
