package commands

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"sigma/internal/index"
	"sigma/internal/shard"
	"sigma/internal/source"
	"sigma/search"
)

func (a *searchAction) shardJob(c *call) (*shardJob, error) {
	query, err := a.question.compile(c)
	if err != nil {
		return nil, err
	}
	job, err := c.newShardJob(a.files, a.in, a.format, a.out)
	if err != nil {
		return nil, err
	}
	job.settings = append(job.settings, a.question.settings(nil)...)
	job.set("count", a.count)
	job.set("tally", a.tally)
	job.set("color", a.color)
	job.question = fmt.Sprint(a.question.spec.Regexes)
	narrowing := index.QueryOf(query, a.tally)
	job.query, job.index, job.widener = &narrowing, a.index, narrowing.Widener
	job.work = func(s *share, part *shard.Writer) error { return a.searchShare(c, query, s, part) }
	return job, nil
}

func (s *share) searchOptions(c *call) search.Options {
	return search.Options{
		Progress: c.progress(s.size()),
		Failed:   func(text int, err error) { c.failInput(s.inputs[text], err) },
		Doubt:    c.doubt(s.inputs),
	}
}

func (a *searchAction) searchShare(c *call, query *search.Query, s *share, part *shard.Writer) error {
	options := s.searchOptions(c)
	options.Tally = a.tally
	if !a.count && !a.tally {
		var numbers []int64
		options.Found = func(record *search.Record) error {
			text := record.Bytes()
			numbers = append(numbers[:0], s.numbers[record.Text], record.Offset, int64(record.Shift), 0)
			for _, q := range record.Questions {
				numbers = append(numbers, int64(q))
			}
			if text == nil {
				numbers[3] = 1
			}
			err := part.Begin(shard.Record, numbers...).Text(record.Encoding.Name()).Bytes(text).End()
			if err != nil || text != nil {
				return err
			}
			return writeLongRecord(part, source.Stoppable(c.ctx, record.Reader()))
		}
	}
	result, err := query.Run(c.ctx, s.texts, options)
	if err == nil && options.Found != nil {
		err = s.noteEncoding(c, part)
	}
	if err != nil {
		return err
	}
	figures := result.Questions
	if a.tally {
		figures = result.Tally
	}
	return part.Begin(shard.Counts, slices.Concat([]int64{result.Total}, figures)...).End()
}

// writeLongRecord writes in pieces a record that may not fit in memory.
func writeLongRecord(part *shard.Writer, text io.Reader) error {
	var piece bytes.Buffer
	for {
		piece.Reset()
		if _, err := io.CopyN(&piece, text, 256<<10); err == io.EOF {
			return part.Begin(shard.More, 0).Bytes(piece.Bytes()).End()
		} else if err != nil {
			return err
		}
		if err := part.Begin(shard.More, 1).Bytes(piece.Bytes()).End(); err != nil {
			return err
		}
	}
}
