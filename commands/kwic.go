package commands

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"sigma/areas"
	"sigma/internal/concordance"
	"sigma/internal/table"
)

const (
	defaultKwicWidth = 30
	widestKwic       = 10_000
	// sortedContext is the least that a sort looks at, so that narrow lines keep their order.
	sortedContext = 30
)

func kwicCommand() command {
	return command{
		name: "KWIC", shortest: "KWI",
		summary: "show each occurrence of a keyword in its context",
		help: `Prints a line for each occurrence that SEARCH would count, with the keywords
under one another. The context ends with the record: a line, unless -d names
another delimiter. With no keyword it shows the top hit list. The sort keys are
left (read backwards), right, match, and words such as L1 and R2, counted
outwards from the match. A sample is the same for the same seed and files.`,
		examples: []string{
			"KWIC 猫 SOSEKI.* --sort right",
			"KWIC --lemma 走る novels/ --sort L1,R1 --sample 50",
			"KWIC --from I.2 --format csv -o ./lines.csv",
		},
		new: func() action {
			return &kwicAction{width: defaultKwicWidth, seed: 1, from: areas.Name{Kind: areas.Index, Depth: 1}}
		},
	}
}

type kwicAction struct {
	question questionParams
	index    indexParams
	shard    shardParams
	files    []areas.Name
	in       inputParams
	from     areas.Name
	lemma    bool

	width, sample, seed int
	order               concordance.Order
	sortKeys            string // the order, as given
	memory              int64

	format table.Format
	color  string
	out    outputSpec
}

func (a *kwicAction) params() []param {
	question := a.question.params()
	for i := range question {
		if p := &question[i]; p.flag == "keyword" {
			p.required = false
		} else {
			p.heading, p.prompt = "", ""
		}
	}
	order := target{set: func(value string) (err error) {
		a.sortKeys = fold(value)
		a.order, err = concordance.ParseOrder(a.sortKeys)
		return err
	}}
	return a.in.after(append(slices.Concat(question, a.index.params(), a.shard.params()),
		param{into: order, flag: "sort", value: "KEYS", prompt: "SORT:=", help: "left, right, match, or words such as L1,R1; by default, text order"},
		// The round only puts the prompt off until it is known that there is a keyword.
		param{into: fileNames(&a.files), operand: true, orStdin: true, value: "FILE", help: "what to search",
			prompt: "FILE:=", check: exists, startsRound: true},
		param{into: toggle(&a.lemma), flag: "lemma", help: "the keywords are dictionary forms; find every form of them"},
		param{into: kwicNumber(&a.width, 0, widestKwic), flag: "width", letter: 'w', value: "N", help: "columns of context on each side; by default 30"},
		param{into: kwicNumber(&a.sample, 1, math.MaxInt32), flag: "sample", value: "N", help: "show only so many lines, drawn at random"},
		param{into: kwicNumber(&a.seed, 0, math.MaxInt32), flag: "seed", value: "N", help: "which sample to draw; by default 1"},
		param{into: fileName(&a.from), flag: "from", value: "HITS", help: "another hit list than the top one, such as I.2"},
		sortMemoryFlag(&a.memory),
		formatFlag(&a.format),
		colorFlag(&a.color),
		a.out.nameFlag(""),
		a.out.toFlag(),
	)...)
}

func kwicNumber(field *int, least, most int) target {
	return target{set: func(value string) error {
		n, err := strconv.Atoi(fold(strings.TrimSpace(value)))
		if err != nil || n < least || n > most {
			return fmt.Errorf("%q is no number from %d to %d", value, least, most)
		}
		*field = n
		return nil
	}}
}

// prepare spares a dialogue the question for keywords when a hit list is named.
func (a *kwicAction) prepare(c *call) error {
	if c.given["from"] {
		c.given["keyword"] = true
	}
	if c.given["seed"] && !c.given["sample"] {
		return errors.New("--seed chooses a sample, so it needs --sample")
	}
	return nil
}

// A kwicSource is where lines come from: a search, or a hit list.
type kwicSource struct {
	inputs  []*input // all that were selected, which decide the layout
	byText  []*input
	named   bool // there may be several files
	produce func(concordance.Options) error
}

func (a *kwicAction) run(c *call) error {
	if a.shard.wanted() {
		return a.shard.run(c, a.out)
	}
	open := a.searchSource
	if len(a.question.sources) == 0 || c.given["from"] {
		open = a.hitSource
	}
	source, err := open(c)
	if err != nil {
		return err
	}
	return a.show(c, source)
}

func (a *kwicAction) show(c *call, source *kwicSource) error {
	printer, err := a.newPrinter(c, source)
	if err != nil {
		return err
	}
	defer printer.out.abort()
	if err := a.arrange(c, source, printer.print); err != nil {
		return err
	}
	if printer.lines == 0 {
		if !c.failed {
			c.warn("no occurrence was found")
		}
		return errNothingFound
	}
	return printer.out.commit()
}

// arrange leads the lines through the sample and the sort, where there are any.
func (a *kwicAction) arrange(c *call, source *kwicSource, show func(concordance.Line) error) error {
	if len(a.order) == 0 {
		return a.draw(source, a.width, show)
	}
	memory, err := a.memory, error(nil)
	if memory == 0 {
		if memory, err = c.profiledSortMemory(source.inputs); err != nil {
			return err
		}
	}
	sorter := concordance.NewSorter(c.ctx, a.order, memory)
	defer sorter.Close()
	width := a.drawnWidth()
	if err := a.draw(source, width, sorter.Add); err != nil {
		return err
	}
	return sorter.Each(func(l concordance.Line) error {
		if width > a.width {
			l = l.Trim(a.width)
		}
		return show(l)
	})
}

// drawnWidth is the context that lines need until they have been sorted.
func (a *kwicAction) drawnWidth() int {
	if len(a.order) == 0 {
		return a.width
	}
	return max(a.width, sortedContext, a.order.Reach())
}

func (a *kwicAction) draw(source *kwicSource, width int, take func(concordance.Line) error) error {
	if a.sample == 0 {
		return source.produce(concordance.Options{Width: width, Line: take})
	}
	sample := concordance.NewSample(a.sample, uint64(a.seed))
	offer := func(l concordance.Line) error { sample.Add(l); return nil }
	if err := source.produce(concordance.Options{Width: width, Line: offer}); err != nil {
		return err
	}
	return sample.Each(take)
}
