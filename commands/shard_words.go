package commands

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"sigma/internal/concordance"
	"sigma/internal/frequency"
	"sigma/internal/index"
	"sigma/internal/pattern"
	"sigma/internal/records"
	"sigma/internal/shard"
)

// lineWidener cuts for the commands that take words line by line.
func lineWidener() *records.Widener {
	return records.NewWidener([]pattern.Pattern{pattern.Literal("\n")}, false)
}

func (a *kwicAction) shardJob(c *call) (*shardJob, error) {
	if len(a.question.sources) == 0 || len(a.files) == 0 {
		return nil, errors.New("a hit list cannot be sharded; give KWIC a keyword and files")
	}
	job, err := c.newShardJob(a.files, a.in, a.format, a.out)
	if err != nil {
		return nil, err
	}
	var find func(*share, concordance.Options) error
	if spec := &a.question.spec; a.lemma {
		if err := a.checkLemmas(c); err != nil {
			return nil, err
		}
		job.widener = lineWidener()
		find = func(s *share, opt concordance.Options) error {
			return concordance.FindLemmas(c.ctx, s.corpus(c), spec.Keywords, spec.Fold, opt)
		}
	} else {
		query, err := a.question.compile(c)
		if err != nil {
			return nil, err
		}
		narrowing := index.QueryOf(query, true)
		job.query, job.index, job.widener = &narrowing, a.index, narrowing.Widener
		find = func(s *share, opt concordance.Options) error {
			opt.Search = s.searchOptions(c)
			return concordance.Find(c.ctx, s.texts, query, opt)
		}
	}
	job.set("width", a.width)
	job.set("sample", a.sample)
	job.set("seed", a.seed)
	job.set("sort", a.sortKeys)
	job.set("color", a.color)
	job.question = fmt.Sprintf("%#v %t", a.question.spec, a.lemma)
	// The sample of the whole is among the samples of the shares. MERGE sorts.
	job.work = func(s *share, part *shard.Writer) error {
		source := &kwicSource{produce: func(opt concordance.Options) error { return find(s, opt) }}
		return a.draw(source, a.drawnWidth(), func(l concordance.Line) error {
			return part.Begin(shard.Line, s.numbers[l.Text], l.Offset).Text(l.Left, l.Match, l.Right).End()
		})
	}
	return job, nil
}

func (a *freqAction) shardJob(c *call) (*shardJob, error) {
	job, err := c.newShardJob(a.files, a.in, a.format, a.out)
	if err != nil {
		return nil, err
	}
	options, err := a.options(c, job.inputs)
	if err != nil {
		return nil, err
	}
	job.set("ngram", a.ngram)
	job.set("top", a.top)
	job.set("by", a.by)
	job.question, job.widener = fmt.Sprintf("%#v", options.Selection), lineWidener()
	job.work = func(s *share, part *shard.Writer) error { return countShare(c, options, s, part) }
	return job, nil
}

// countShare writes every item, since one that is rare here may be frequent in all.
func countShare(c *call, options frequency.Options, s *share, part *shard.Writer) error {
	if all := options.Groups; all != nil {
		options.Groups = nil
		for _, file := range s.numbers {
			options.Groups = append(options.Groups, all[file])
		}
	}
	counts, err := frequency.Count(c.ctx, s.corpus(c), options)
	if err != nil {
		return err
	}
	defer counts.Close()
	for _, group := range slices.Sorted(maps.Keys(counts.Totals)) {
		part.Begin(shard.Total, counts.Totals[group]).Text(group).End() // a failure shows at Close
	}
	return counts.Each(func(row frequency.Row) error {
		return part.Begin(shard.Item, row.Count, row.Works, s.numbers[row.First], s.numbers[row.Last]).Text(row.Group).Bytes(row.Item).End()
	})
}
