package commands

import (
	"fmt"

	"sigma/internal/concordance"
	"sigma/internal/index"
	"sigma/search"
)

// searchSource finds the keywords in the files.
func (a *kwicAction) searchSource(c *call) (*kwicSource, error) {
	if c.dialogue {
		if err := c.askAll(c.params[c.firstOfRound():]); err != nil {
			return nil, err
		}
	}
	if len(a.files) == 0 {
		return nil, fmt.Errorf("KWIC lacks its FILE: %s", usage(c.command.name, c.params))
	}
	if a.lemma {
		return a.lemmaSource(c)
	}
	query, err := a.question.compile(c)
	if err != nil {
		return nil, err
	}
	read, err := c.selectReading(a.files, a.in, a.index, index.QueryOf(query, true))
	if err != nil {
		return nil, err
	}
	return a.sourceOver(c, read, func(opt concordance.Options) error {
		return concordance.Find(c.ctx, read.texts, query, opt)
	}), nil
}

func (a *kwicAction) sourceOver(c *call, read *reading, find func(concordance.Options) error) *kwicSource {
	return &kwicSource{
		inputs: read.all(), byText: read.inputs, named: read.files > 1 || len(a.files) > 1 || len(a.in.where) > 0,
		produce: func(opt concordance.Options) error {
			opt.Search = search.Options{
				Progress: c.progress(read.size()),
				Failed:   func(text int, err error) { c.failInput(read.inputs[text], err) },
				Doubt:    c.doubt(read.inputs),
			}
			return find(opt)
		},
	}
}
