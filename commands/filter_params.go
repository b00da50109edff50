package commands

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/filter"
	"sigma/internal/index"
	"sigma/internal/layout"
	"sigma/internal/pattern"
	"sigma/internal/records"
	"sigma/internal/regex"
	"sigma/internal/table"
)

type filterAction struct {
	cuts     layoutParams
	stages   []filter.Stage // the first is the operand's
	matching regex.Options
	index    indexParams
	shard    shardParams
	files    []areas.Name
	in       inputParams

	broken, doubtful     string
	markedIn, markedOut  bool
	count, offsets, keep bool
	columns              []filter.Field
	printed              string // the columns, as given
	format               table.Format
	out                  outputSpec
}

func (a *filterAction) params() []param {
	cuts := a.cuts.after(a.cuts.delimiterFlag())
	prompts := map[string]string{"field": "FIELD DELIMITER:=", "layout": "LAYOUT:="}
	for i := range cuts {
		if prompt, ok := prompts[cuts[i].flag]; ok {
			cuts[i].prompt = prompt
		}
	}
	columns := target{set: func(value string) (err error) {
		a.printed = value
		a.columns, err = filter.ParseFields("fields", value)
		return err
	}}
	return a.in.after(slices.Concat(cuts, a.stageParams(), []param{
		{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE", help: "what to filter",
			prompt: "FILE:=", check: exists, startsRound: true},
		{into: choice(&a.broken, []string{"drop", "pass"}), flag: "broken", value: "ACTION", help: "what becomes of a record that does not fit the layout"},
		{into: choice(&a.doubtful, []string{"normal", "broken"}), flag: "doubtful", value: "KIND", help: "how to treat a record whose cuts are in doubt"},
		{into: toggle(&a.markedIn), flag: "marked-in", help: "read records, fields and marks as --marked-out wrote them"},
		{into: toggle(&a.markedOut), flag: "marked-out", help: "write the records with their marks, for another FILTER"},
		{into: toggle(&a.count), flag: "count", letter: 'c', help: "print only the number of records"},
		{into: toggle(&a.offsets), flag: "offsets", help: "print only the byte offset of each record"},
		{into: columns, flag: "print", value: "FIELDS", help: "print a table of these fields, as in $2,$1"},
		{into: toggle(&a.keep), flag: "keep", help: "put the hit list on the index zone, for REFILE"},
		formatFlag(&a.format),
		a.out.nameFlag(""),
		a.out.toFlag(),
	}, a.index.params(), a.shard.params())...)
}

func (a *filterAction) stageParams() []param {
	last := func() *filter.Stage { return &a.stages[len(a.stages)-1] }
	first := target{set: func(value string) error { a.stages[0].Condition = value; return nil }}
	check := func(_ *call, answer string) error {
		_, err := filter.Compile([]filter.Stage{filter.Keeping(answer)}, regex.Options{})
		return err
	}
	then := target{
		set:   func(value string) error { a.stages = append(a.stages, filter.Keeping(value)); return nil },
		clear: func() { a.stages = a.stages[:1] },
	}
	success := target{set: func(value string) (err error) {
		last().Success, err = filter.ParseAction("action", value)
		return err
	}}
	failure := target{set: func(value string) (err error) {
		last().Failure, err = filter.ParseAction("action", value)
		return err
	}}
	folds := target{choices: strings.Fields(pattern.FoldNames), set: func(list string) error {
		fold, err := pattern.ParseFold(list)
		a.matching.Fold |= fold
		return err
	}}
	ignoreCase := target{set: func(answer string) error {
		var on bool
		if err := toggle(&on).set(answer); err != nil || !on {
			return err
		}
		return folds.set("case")
	}}
	return []param{
		{into: first, operand: true, required: true, value: "CONDITION", help: "what a record must meet", prompt: "CONDITION:=", check: check},
		{into: then, flag: "then", value: "CONDITION", help: "a further stage, for the records that the one before lets through"},
		{into: success, flag: "success", value: "ACTION", help: "for a record that meets the stage: pass, drop, or set=, clear=, flip=, mark=BITS"},
		{into: failure, flag: "failure", value: "ACTION", help: "for a record that fails the stage; by default drop"},
		{into: toggle(&a.matching.Exact), flag: "exact", help: "do not match other spellings of a character"},
		{into: folds, flag: "fold", value: "LIST", help: "let expressions ignore these differences, separated by commas"},
		{into: ignoreCase, flag: "ignore-case", letter: 'i', help: "the same as --fold case"},
	}
}

func (a *filterAction) checkFlags() error {
	var forms []string
	for flag, on := range map[string]bool{"--count": a.count, "--offsets": a.offsets, "--print": a.columns != nil, "--marked-out": a.markedOut} {
		if on {
			forms = append(forms, flag)
		}
	}
	slices.Sort(forms)
	o := a.cuts.options
	switch {
	case len(forms) > 1:
		return fmt.Errorf("%s print different things; choose one", strings.Join(forms, " and "))
	case a.markedOut && (a.format != table.Text || a.out.to != nil && a.out.to != charset.UTF8):
		return errors.New("a marked text has one form, in UTF-8; give --format and --to to the last FILTER")
	case a.markedIn && (o.CSV || o.Spec != "" || o.Field != "" || o.Separator != "" || len(o.Delimiters) > 0):
		return errors.New("a marked text carries its own records and fields, so --marked-in takes no layout")
	}
	return nil
}

// compile finds every mistake that can be found without reading a file.
func (a *filterAction) compile(c *call) (*filter.Program, *layout.Layout, error) {
	if err := a.checkFlags(); err != nil {
		return nil, nil, err
	}
	if a.columns != nil && !c.given["format"] && !c.onScreen {
		a.format = table.TSV // aligning would hold every row in memory
	}
	cut := a.cuts.compile
	if a.markedIn {
		cut = filter.MarkedLayout
	}
	l, err := cut()
	if err != nil {
		return nil, nil, err
	}
	program, err := filter.Compile(a.stages, a.matching)
	if err == nil && !l.HasHeader() {
		_, err = filter.Numbers(slices.Concat(program.Fields(), a.columns), nil)
	}
	return program, l, err
}

// indexQuery offers anchors only for plain delimiters. The records of CSV or of
// a layout cannot be found from the middle of a text.
func (a *filterAction) indexQuery(program *filter.Program, l *layout.Layout) index.Query {
	delimiters := l.Delimiters()
	if len(delimiters) == 0 {
		delimiters = []pattern.Pattern{pattern.Literal("\n")}
	}
	return index.Query{
		Rules:   pattern.Rules{Fold: a.matching.Fold, Exact: a.matching.Exact},
		Widener: records.NewWidener(delimiters, false),
		Anchors: func(weigh func(pattern.Pattern) int) ([]pattern.Pattern, bool) {
			if l.OwnsDelimiters() {
				return nil, false
			}
			return program.Anchors(weigh)
		},
	}
}
