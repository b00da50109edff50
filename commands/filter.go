package commands

import (
	"fmt"

	"sigma/internal/filter"
	"sigma/internal/layout"
)

func filterCommand() command {
	return command{
		name: "FILTER", shortest: "FIL",
		summary: "pick records by conditions on their fields",
		help: `Cuts the files into records and fields, and prints the records that meet the
condition. $1, $2, ... are the fields, $0 the record, $A any field and $name a
column of CSV. FIELD ~ /REGEX/ holds if there is a match, !~ if there is none,
and == if the whole field is one. AND, OR, NOT and brackets join these.
Each --then adds a stage, and --success and --failure say what the stage before
them does with a record: drop, pass, or change its mark, which $M tests.
As a dialogue it reports how many records there are, and REFILE prints them.`,
		examples: []string{
			`FILTER --field "\t" "$2 ~ /19[5-9][0-9]/ AND $3 !~ /猫|犬/" TABLE`,
			`FILTER --csv --print "$title,$year" "$author == /Mann/" books.csv`,
			`FILTER --layout "RS/<sp / RE/<\/sp>/" -c "$0 ~ /Teufel/" faust.xml`,
		},
		new: func() action { return &filterAction{stages: []filter.Stage{filter.Keeping("")}} },
	}
}

// A filterRun is a FILTER under way, over one or more rounds.
type filterRun struct {
	*filterAction
	c       *call
	program *filter.Program
	layout  *layout.Layout

	started bool
	sum     filter.Counts
	listed  int            // how many unsound records have been warned of
	hits    *hitWriter     // nil unless the hit list is kept
	printer *filterPrinter // nil unless records are printed
}

func (a *filterAction) run(c *call) (err error) {
	if a.shard.wanted() {
		return a.shard.run(c, a.out)
	}
	r := &filterRun{filterAction: a, c: c}
	if r.program, r.layout, err = a.compile(c); err != nil {
		return err
	}
	defer r.abort()
	if err := c.rounds(r.filterFiles); err != nil || !r.started {
		return err
	}
	return r.finish()
}

func (r *filterRun) filterFiles() error {
	read, err := r.c.selectReading(r.files, r.in, r.index, r.indexQuery(r.program, r.layout))
	if err != nil {
		return err
	}
	if !r.started {
		if err := r.start(read); err != nil {
			return err
		}
	}
	counts, err := r.filterTexts(read)
	r.sum.Passed += counts.Passed
	r.sum.Broken += counts.Broken
	r.sum.Doubtful += counts.Doubtful
	if err == nil && r.c.dialogue && r.printer == nil && !r.count {
		fmt.Fprintf(r.c.stdout, " RECORDS = %5d   TOTAL = %5d\n", counts.Passed, r.sum.Passed)
	}
	return err
}

// start opens the outputs, once the first files are known. A dialogue leaves
// the records to REFILE, unless a flag says where or how to print them.
func (r *filterRun) start(read *reading) (err error) {
	c := r.c
	r.started = true
	asked := !c.dialogue || c.given["output"] || c.given["format"] || r.markedOut || r.offsets || r.columns != nil
	if asked && !r.count {
		if r.printer, err = r.newPrinter(read); err != nil {
			return err
		}
	}
	if r.keep || c.inShell {
		r.hits, err = c.newHitWriter(1, r.settings())
	}
	return err
}

// filterTexts goes from the selected texts to the printed records.
func (r *filterRun) filterTexts(read *reading) (filter.Counts, error) {
	c, inputs := r.c, read.inputs
	options := filter.Options{
		Layout: r.layout, Marked: r.markedIn,
		PassBroken: r.broken == "pass", DoubtfulBreaks: r.doubtful == "broken",
		Unsound:  func(text int, state layout.State, p layout.Problem) { r.warnUnsound(inputs[text], state, p) },
		Failed:   func(text int, err error) { c.failInput(inputs[text], err) },
		Doubt:    c.doubt(inputs),
		Progress: c.progress(read.size()),
	}
	if r.printer != nil {
		options.Begin = func(text int, header *layout.Header) error { return r.printer.begin(inputs[text], header) }
	}
	if r.hits != nil || r.printer != nil {
		options.Found = func(record *filter.Record) error { return r.found(inputs[record.Text], record) }
	}
	return r.program.Run(c.ctx, read.texts, options)
}

func (r *filterRun) found(in *input, record *filter.Record) error {
	if r.hits != nil {
		if err := r.hits.addFiltered(in, record, r.markedIn); err != nil {
			return err
		}
	}
	if r.printer != nil {
		return r.printer.print(in, record)
	}
	return nil
}

// maxListed keeps a wrong layout from filling the screen with warnings.
const maxListed = 10

func (r *filterRun) warnUnsound(in *input, state layout.State, problem layout.Problem) {
	if r.listed++; r.listed > maxListed {
		return
	}
	kind := "doubtful"
	if state == layout.Broken {
		kind = "broken"
	}
	r.c.warnings = append(r.c.warnings, fmt.Sprintf("%s: warning: %s record, offset %d: %s", in.Name, kind, problem.Offset, problem.Cause))
}

func (r *filterRun) summarizeUnsound() {
	broken, doubtful := "dropped; --broken pass keeps them", "tried like the others"
	if r.broken == "pass" {
		broken = "passed untried"
	}
	if r.doubtful == "broken" {
		doubtful = broken
	}
	if n := r.sum.Broken; n > 0 {
		r.c.warnings = append(r.c.warnings, fmt.Sprintf("warning: broken records: %d, %s", n, broken))
	}
	if n := r.sum.Doubtful; n > 0 {
		r.c.warnings = append(r.c.warnings, fmt.Sprintf("warning: doubtful records: %d, %s", n, doubtful))
	}
}

func (r *filterRun) finish() (err error) {
	r.summarizeUnsound()
	if r.printer != nil {
		err = r.printer.commit()
	} else if r.count {
		err = r.c.printCounts(r.out, r.format, []int64{r.sum.Passed})
	}
	if err == nil && r.hits != nil {
		err = r.hits.commit()
	}
	if err == nil && r.sum.Passed == 0 {
		return errNothingFound
	}
	return err
}

func (r *filterRun) abort() {
	if r.printer != nil {
		r.printer.out.abort()
	}
	if r.hits != nil {
		r.hits.abort()
	}
}
