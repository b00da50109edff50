package commands

import (
	"errors"
	"slices"

	"sigma/areas"
	"sigma/internal/index"
	"sigma/internal/table"
	"sigma/search"
)

func searchCommand() command {
	return command{
		name: "SEARCH", shortest: "SEA",
		summary: "find the records that answer questions about keywords",
		help: `Cuts the files into records, counts the keywords in each, and tries every
formula on those counts, all in one pass. With operands it prints the records
that answer any question; the first operand is the keyword unless -k or -f is
given. As a dialogue it reports how many there are, and REFILE prints them.
In the shell, the hit list always goes on the index zone.
See also HELP PATTERNS and HELP FORMULAS.`,
		examples: []string{
			"SEARCH 猫 SOSEKI.*",
			"SEARCH -c -k 猫 -k 犬 -z A1.A2 -z A1.!A2 novels/",
			`SEARCH -d "#" " WENN ... AUCH " S.'ANNA.MANN.*'`,
		},
		new: func() action { return new(searchAction) },
	}
}

type searchAction struct {
	question questionParams
	index    indexParams
	shard    shardParams
	files    []areas.Name
	in       inputParams

	report, count, tally, keep bool
	format                     table.Format
	color                      string
	out                        outputSpec
}

func (a *searchAction) params() []param {
	return a.in.after(append(slices.Concat(a.question.params(), a.index.params(), a.shard.params()),
		param{into: toggle(&a.report), flag: "report", prompt: "REPORT(Y/N)?", help: "print the table of counts that the dialogue shows"},
		param{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE", help: "what to search",
			prompt: "FILE:=", check: exists, startsRound: true},
		param{into: toggle(&a.count), flag: "count", letter: 'c', help: "print only the number of records for each question"},
		param{into: toggle(&a.tally), flag: "tally", help: "print only the number of occurrences of each keyword"},
		param{into: toggle(&a.keep), flag: "keep", help: "put the hit list on the index zone, for REFILE"},
		formatFlag(&a.format),
		colorFlag(&a.color),
		a.out.nameFlag(""),
		a.out.toFlag(),
	)...)
}

// A searchRun is a SEARCH under way, over one or more rounds.
type searchRun struct {
	*searchAction
	c       *call
	query   *search.Query
	sum     searchCounts
	rounds  int
	hits    *hitWriter     // nil unless the hit list is kept
	printer *recordPrinter // nil until records are printed
}

func (a *searchAction) run(c *call) error {
	if a.count && a.tally {
		return errors.New("--count and --tally print different tables; choose one")
	}
	if a.shard.wanted() {
		return a.shard.run(c, a.out)
	}
	query, err := a.question.compile(c)
	if err != nil {
		return err
	}
	r := &searchRun{searchAction: a, c: c, query: query}
	defer r.abort()
	if err := c.rounds(r.searchFiles); err != nil || r.rounds == 0 {
		return err
	}
	return r.finish()
}

// printsRecords reports whether the records are the result. A dialogue leaves
// them to REFILE, unless a flag says where or how to print them.
func (r *searchRun) printsRecords() bool {
	asked := !r.c.dialogue || r.c.given["output"] || r.c.given["format"]
	return asked && !r.count && !r.tally
}

// start opens the outputs, once the first files are known.
func (r *searchRun) start(read *reading) (err error) {
	if r.printsRecords() {
		if r.printer, err = r.c.newRecordPrinter(r.out, r.format, read.all); err != nil {
			return err
		}
		r.printer.named = read.files > 1 || len(r.files) > 1 || len(r.in.where) > 0
		if r.printer.out.wantsColor(r.color) {
			r.printer.text.query = r.query
		}
	}
	if r.keep || r.c.inShell {
		r.hits, err = r.c.newHitWriter(r.query.Questions(), r.question.settings(r.in.encoding))
	}
	return err
}

func (r *searchRun) searchFiles() error {
	c := r.c
	read, err := c.selectReading(r.files, r.in, r.index, index.QueryOf(r.query, r.tally))
	if err != nil {
		return err
	}
	if r.rounds++; r.rounds == 1 {
		if err := r.start(read); err != nil {
			return err
		}
	}

	inputs := read.inputs
	options := search.Options{
		Tally:    r.tally,
		Progress: c.progress(read.size()),
		Failed:   func(text int, err error) { c.failInput(inputs[text], err) },
		Doubt:    c.doubt(inputs),
	}
	if r.hits != nil || r.printer != nil {
		options.Found = func(record *search.Record) error { return r.found(inputs[record.Text], record) }
	}
	started := cpuTime()
	result, err := r.query.Run(c.ctx, read.texts, options)
	if err != nil {
		return err
	}
	counts := searchCounts{result, cpuTime() - started}
	r.sum.add(counts)
	if r.report {
		writeReport(c.stdout, counts, r.sum)
	}
	return nil
}

func (r *searchRun) found(in *input, record *search.Record) error {
	if r.hits != nil {
		if err := r.hits.add(in, record); err != nil {
			return err
		}
	}
	if r.printer != nil {
		return r.printer.print(in, record)
	}
	return nil
}

func (r *searchRun) finish() error {
	var err error
	switch {
	case r.printer != nil:
		err = r.printer.out.commit()
	case r.count:
		err = r.c.printCounts(r.out, r.format, r.sum.Questions)
	case r.tally:
		err = r.c.printTally(r.out, r.format, r.sum.Tally, r.question.spec.Keywords)
	}
	if err == nil && r.hits != nil {
		err = r.hits.commit()
	}
	if err == nil && r.sum.Total == 0 {
		return errNothingFound
	}
	return err
}

func (r *searchRun) abort() {
	if r.printer != nil {
		r.printer.out.abort()
	}
	if r.hits != nil {
		r.hits.abort()
	}
}
