package concordance

import (
	"context"

	"sigma/internal/lines"
	"sigma/internal/pattern"
	"sigma/internal/words"
	"sigma/search"
)

// FindLemmas makes a line for each word whose dictionary form is one of the
// lemmas, apart from the differences in fold. Its record is its line of text.
// The corpus has the callbacks; opt.Search is not used.
func FindLemmas(ctx context.Context, corpus words.Corpus, lemmas []string, fold pattern.Fold, opt Options) error {
	selector := words.NewSelector(words.Selection{Unit: words.Lemma, Fold: fold})
	wanted := map[string]bool{}
	for _, lemma := range lemmas {
		wanted[selector.Spell(lemma)] = true
	}
	return words.Run(ctx, corpus, words.Job[[]Line]{
		NewWorker: func() func(*words.Passage, *[]Line) error {
			c := &cutter{width: opt.Width}
			var chosen []bool
			return func(p *words.Passage, found *[]Line) (err error) {
				chosen = chosen[:0]
				for i := range p.Types {
					item, _ := selector.Item(&p.Types[i])
					chosen = append(chosen, wanted[item])
				}
				*found, err = c.appendTokens((*found)[:0], corpus.Texts[p.Text].Name, p, chosen)
				return err
			}
		},
		Merge: func(_ *words.Passage, found *[]Line) error {
			for _, l := range *found {
				if err := opt.Line(l); err != nil {
					return err
				}
			}
			return nil
		},
	})
}

// appendTokens appends the lines for the tokens whose types are chosen.
func (c *cutter) appendTokens(found []Line, file string, p *words.Passage, chosen []bool) ([]Line, error) {
	record := search.Record{Text: p.Text, Encoding: p.Encoding}
	from, to := 0, 0 // the line of text that is open
	for _, t := range p.Tokens {
		if !chosen[t.Type] {
			continue
		}
		start, end := int(t.Start), int(t.End)
		if start >= to {
			if i := lines.Last(p.Encoding, p.Bytes[to:start]); i >= 0 {
				from = to + i + lines.Width(p.Encoding)
			}
			to = len(p.Bytes)
			if i := lines.Next(p.Encoding, p.Bytes[end:]); i >= 0 {
				to = end + i
			}
			record.Offset = p.Offset + int64(from)
			record.SetBytes(p.Bytes[from:to])
			c.begin(file, &record)
		}
		line, err := c.cut(start-from, end-from)
		if err != nil {
			return found, err
		}
		found = append(found, line)
	}
	return found, nil
}
