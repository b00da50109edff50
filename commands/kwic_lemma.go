package commands

import (
	"errors"
	"fmt"

	"sigma/internal/concordance"
)

// lemmaSource finds the words whose dictionary forms are the keywords.
func (a *kwicAction) lemmaSource(c *call) (*kwicSource, error) {
	if err := a.checkLemmas(c); err != nil {
		return nil, err
	}
	spec := &a.question.spec
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return nil, err
	}
	read := &reading{texts: textsOf(inputs), inputs: inputs, files: len(inputs), all: func() []*input { return inputs }}
	return a.sourceOver(c, read, func(opt concordance.Options) error {
		return concordance.FindLemmas(c.ctx, c.corpusOf(inputs), spec.Keywords, spec.Fold, opt)
	}), nil
}

func (a *kwicAction) checkLemmas(c *call) error {
	if err := a.question.gatherKeywords(c); err != nil {
		return err
	}
	for _, flag := range []string{"delimiter", "item", "formula", "exact"} {
		if c.given[flag] {
			return fmt.Errorf("--lemma finds words line by line, so it takes no --%s", flag)
		}
	}
	if len(a.question.spec.Regexes) > 0 {
		return errors.New("a lemma is a word, and cannot be a regular expression")
	}
	return nil
}
