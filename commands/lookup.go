package commands

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/table"
	"sigma/search"
	"sigma/sortcmd"
)

func lookupCommand() command {
	return command{
		name: "LOOKUP", shortest: "LOOKU",
		summary: "look records up in a table, or find its keys in running text",
		help: `Looks each record of the files up among the keys of a table, and prints it with
a TAB and the table's record, once for each equal key. The table may be in any
order and encoding. -d and -K describe it as they would for SORT.
--nearest answers an absent key with the next greater one. --longest reads the
files as running text, and prints the position and the longest key wherever
one starts. Positions count characters from 1, and a line end is one.`,
		examples: []string{
			`LOOKUP --table EDICT -K ";to= " WORDS`,
			`LOOKUP --table EDICT -K ";to= " --input-key ";from=\t" RANKING`,
			`LOOKUP --table NAMES --longest SOSEKI.NEKO`,
		},
		new: func() action { return new(lookupAction) },
	}
}

// The ways to match.
const (
	matchEqual   = "equal"
	matchNearest = "nearest"
	matchLongest = "longest"
)

type lookupAction struct {
	table         areas.Name
	tableLayout   sortcmd.Layout
	tableEncoding *charset.Encoding
	match         string

	files []areas.Name
	query sortcmd.Query
	in    inputParams

	format table.Format
	out    outputSpec
}

func (a *lookupAction) params() []param {
	matches := []string{matchEqual, matchNearest, matchLongest}
	return a.in.after(
		param{into: fileName(&a.table), flag: "table", required: true, value: "FILE", help: "the table",
			prompt: "TABLE-FILE:=", check: exists},
		param{into: texts(&a.tableLayout.Delimiters), flag: "delimiter", letter: 'd', value: "DELIM", help: `what separates the table's records; by default \n`,
			heading: "RECORD DELIMITERS", prompt: "D##:=", check: func(_ *call, answer string) error { return search.CheckDelimiter(answer) }},
		param{into: lookupKey(&a.tableLayout.Key, "key"), flag: "key", letter: 'K', value: "KEY", help: "the key of a table record; by default all of it",
			prompt: "KEY:="},
		param{into: target{set: a.setMatch, choices: matches}, flag: "match", value: "HOW", help: "which keys answer",
			prompt: "MATCH:="},
		param{into: a.matchSwitch(matchNearest), flag: "nearest", insteadOf: "match", help: "answer an absent key with the next greater one"},
		param{into: a.matchSwitch(matchLongest), flag: "longest", insteadOf: "match", help: "print the longest key at each position of the text"},
		param{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE", help: "what to look up",
			prompt: "INPUT-FILE:=", check: exists},
		param{into: lookupKey(&a.query.Key, "input key"), flag: "input-key", value: "KEY", help: "the part of a record to look up; by default all of it"},
		param{into: texts(&a.query.Delimiters), flag: "input-delimiter", value: "DELIM", help: `what separates the records to look up; by default \n`},
		param{into: toggle(&a.query.All), flag: "all", help: "also print the records that have no answer"},
		param{into: encodingName(&a.tableEncoding), flag: "table-encoding", value: "NAME", help: "read the table in this encoding instead of detecting it"},
		formatFlag(&a.format),
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
	)
}

// lookupKey stores the one key that each side of a LOOKUP has.
func lookupKey(field **sortcmd.Key, what string) target {
	return target{set: func(value string) (err error) {
		if *field != nil {
			return fmt.Errorf("LOOKUP takes one %s; join alternative patterns with |", what)
		}
		*field, err = sortcmd.ParseKey(what, value)
		return err
	}}
}

func (a *lookupAction) setMatch(value string) error {
	match := matchEqual
	if strings.TrimSpace(value) != "" {
		if err := choice(&match, []string{matchEqual, matchNearest, matchLongest}).set(value); err != nil {
			return err
		}
	}
	if a.match != "" && a.match != match {
		return fmt.Errorf("%s and %s are different ways to match; choose one", a.match, match)
	}
	a.match = match
	return nil
}

func (a *lookupAction) matchSwitch(match string) target {
	return target{set: func(value string) error {
		var on bool
		if err := toggle(&on).set(value); err != nil || !on {
			return err
		}
		return a.setMatch(match)
	}}
}

func (a *lookupAction) check() error {
	isStdin := func(name areas.Name) bool { return name.Kind == areas.Standard }
	switch {
	case a.table.Kind == 0:
		return errors.New("LOOKUP needs a table: --table FILE")
	case isStdin(a.table) && slices.ContainsFunc(a.files, isStdin):
		return errors.New("standard input cannot be both the table and the text")
	case a.match == matchLongest && (a.query.Key != nil || a.query.Delimiters != nil || a.query.All):
		return errors.New("--longest reads running text, so --input-key, --input-delimiter and --all do not apply")
	}
	return nil
}

func (a *lookupAction) run(c *call) error {
	if err := a.check(); err != nil {
		return err
	}
	tables, err := c.inputs([]areas.Name{a.table}, a.tableEncoding)
	if err != nil {
		return err
	}
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	p, err := a.newPrinter(c, tables, inputs)
	if err != nil {
		return err
	}
	defer p.out.abort()

	progress := c.progress(sizeOfInputs(slices.Concat(tables, inputs)))
	loaded, err := sortcmd.LoadTable(c.ctx, textsOf(tables), a.tableLayout, c.lookupOptions(tables, "--table-encoding", progress))
	if err != nil {
		return err
	}
	if loaded.Len() == 0 && c.failed {
		return errReported
	} else if loaded.Len() == 0 {
		c.warn("%s: warning: no record of the table has a key", a.table)
	}

	options := c.lookupOptions(inputs, "--encoding", progress)
	if a.query.Nearest = a.match == matchNearest; a.match == matchLongest {
		err = loaded.Longest(c.ctx, textsOf(inputs), options, p.printWord)
	} else {
		err = loaded.Lookup(c.ctx, textsOf(inputs), a.query, options, p.printAnswer)
	}
	if err != nil {
		return err
	}
	if c.failed && p.out.file != nil {
		return errReported // a partial result must not replace a file
	}
	if err := p.out.commit(); err != nil || p.found {
		return err
	}
	return errNothingFound
}

// lookupOptions reports what happens to the inputs. The flag sets their encoding.
func (c *call) lookupOptions(inputs []*input, flag string, progress func(int64)) sortcmd.LookupOptions {
	return sortcmd.LookupOptions{
		Progress: progress,
		Failed:   func(text int, err error) { c.failInput(inputs[text], err) },
		Doubt: func(text int, used, rival *charset.Encoding) {
			c.warn("%s: read as %s, but it may be %s; %s settles it", inputs[text].Name, used.Name(), rival.Name(), flag)
		},
		Invalid: func(text int, enc *charset.Encoding, offset int64) {
			c.warnInvalid(inputs[text].Name, enc, offset)
		},
	}
}
