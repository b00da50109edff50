package commands

import (
	"fmt"

	"sigma/charset"
	"sigma/internal/filter"
	"sigma/internal/layout"
	"sigma/internal/shard"
)

func (a *filterAction) shardJob(c *call) (*shardJob, error) {
	format := a.format
	program, l, err := a.compile(c)
	if err != nil {
		return nil, err
	}
	a.format = format // its default depends on where MERGE prints
	job, err := c.newShardJob(a.files, a.in, a.format, a.out)
	if err != nil {
		return nil, err
	}
	job.set("format-given", a.columns != nil && c.given["format"])
	job.set("count", a.count)
	job.set("offsets", a.offsets)
	job.set("print", a.printed)
	job.set("csv", a.cuts.options.CSV)
	job.set("marked-in", a.markedIn)
	job.set("marked-out", a.markedOut)
	job.set("broken", a.broken)
	job.set("doubtful", a.doubtful)
	job.question = fmt.Sprintf("%#v %#v %#v", a.cuts.options, a.stages, a.matching)
	narrowing := a.indexQuery(program, l)
	job.query, job.index = &narrowing, a.index
	if !l.OwnsDelimiters() && !l.HasHeader() && !a.markedIn {
		job.widener = narrowing.Widener
	}
	job.work = func(s *share, part *shard.Writer) error {
		return (&filterShard{filterAction: a, share: s, part: part}).filter(c, program, l)
	}
	return job, nil
}

// A filterShard writes to a part what a filterPrinter would look at.
type filterShard struct {
	*filterAction
	share *share
	part  *shard.Writer

	fields  []int // the numbers of the columns, in the present text
	marker  filter.Marker
	listed  int
	numbers []int64
}

func (f *filterShard) filter(c *call, program *filter.Program, l *layout.Layout) error {
	common := f.share.searchOptions(c)
	options := filter.Options{
		Layout: l, Marked: f.markedIn, PassBroken: f.broken == "pass", DoubtfulBreaks: f.doubtful == "broken",
		Unsound: f.unsound, Failed: common.Failed, Doubt: common.Doubt, Progress: common.Progress,
	}
	if !f.count {
		options.Begin, options.Found = f.begin, f.found
	}
	counts, err := program.Run(c.ctx, f.share.texts, options)
	if err == nil && !f.count {
		err = f.share.noteEncoding(c, f.part)
	}
	if err != nil {
		return err
	}
	return f.part.Begin(shard.Counts, counts.Passed, counts.Broken, counts.Doubtful).End()
}

func (f *filterShard) unsound(text int, state layout.State, p layout.Problem) {
	if f.listed++; f.listed <= maxListed {
		f.part.Begin(shard.Unsound, f.share.numbers[text], int64(state), p.Offset).Text(p.Cause).End() // a failure shows at Close
	}
}

func (f *filterShard) begin(text int, header *layout.Header) (err error) {
	if f.fields, err = filter.Numbers(f.columns, header); err != nil {
		return fmt.Errorf("%s: %w", f.share.inputs[text].Name, err)
	}
	if f.part.Begin(shard.Begin, f.share.numbers[text]); header != nil {
		f.part.Text(header.Row).Text(header.Names...)
	}
	return f.part.End()
}

func (f *filterShard) found(record *filter.Record) error {
	if f.markedOut {
		return f.part.Begin(shard.Marked).Bytes(f.marker.Row(record)).End()
	}
	offset, _ := record.Place()
	f.numbers = append(f.numbers[:0], f.share.numbers[record.Text], offset, int64(record.Mark))
	// Two passes, since the shifts come first and a field lasts only until the next.
	texts := max(len(f.fields), 1)
	for i := range texts {
		_, shift := f.textOf(record, i)
		f.numbers = append(f.numbers, int64(shift))
	}
	f.part.Begin(shard.Passed, f.numbers...).Text(record.Encoding.Name())
	for i := range texts {
		text, _ := f.textOf(record, i)
		f.part.Bytes(text)
	}
	return f.part.End()
}

// textOf returns what is printed of a record: a column, or else the whole.
func (f *filterShard) textOf(record *filter.Record, column int) ([]byte, charset.Shift) {
	switch {
	case f.offsets, f.columns != nil && f.fields[column] == filter.MarkField:
		return nil, 0
	case f.columns != nil:
		return record.Field(f.fields[column])
	}
	return record.Bytes()
}
