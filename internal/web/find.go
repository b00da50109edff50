package web

import (
	"context"
	"fmt"

	"sigma/areas"
	"sigma/internal/concordance"
	"sigma/internal/index"
	"sigma/internal/source"
	"sigma/search"
)

// find gives take each line in text order, with its Text as a number in c.files.
// The lines are as wide as the sort needs.
func (c *catalog) find(ctx context.Context, q *question, take func(concordance.Line) error) error {
	if err := c.checkFields(q.where); err != nil {
		return err
	}
	query, err := search.Compile(q.spec)
	if err != nil {
		return badRequest("%v", err)
	}
	texts, files := c.reading(ctx, q, query)
	if err := ctx.Err(); err != nil || len(texts) == 0 {
		return err
	}
	width := q.width
	if len(q.order) > 0 {
		width = max(width, sortedContext, q.order.Reach())
	}
	err = concordance.Find(ctx, texts, query, concordance.Options{Width: width, Line: func(l concordance.Line) error {
		l.Text = files[l.Text]
		return take(l)
	}})
	if err != nil {
		return fmt.Errorf("a search failed: %w", err)
	}
	return nil
}

// reading returns the stretches that have to be searched, and the file of each.
// It plans for all files and filters afterwards, because an index keeps its view
// of only one list.
func (c *catalog) reading(ctx context.Context, q *question, query *search.Query) (texts []source.Text, files []int) {
	narrowing := index.QueryOf(query, true)
	for _, r := range c.runs {
		plan := c.library.plan(ctx, r.shelf, c.files[r.from:r.to], narrowing)
		if plan.Scan != "" {
			plan.Stretches = make([]index.Stretch, r.to-r.from)
			for i := range plan.Stretches {
				plan.Stretches[i].File, plan.Stretches[i].End = i, c.files[r.from+i].Size()
			}
		}
		for _, s := range plan.Stretches {
			if f := &c.files[r.from+s.File]; fits(*f, q.where) {
				texts, files = append(texts, textOf(ctx, f, s)), append(files, r.from+s.File)
			}
		}
	}
	return texts, files
}

func textOf(ctx context.Context, f *areas.File, s index.Stretch) source.Text {
	text := source.Text{
		Name: f.String(), Start: s.Start, Shift: s.Shift, Size: max(s.End, 0),
		Open: func() (source.Reader, error) { return f.Open(ctx) },
	}
	if guess, ok := f.Encoding(); ok && !guess.Binary {
		text.Encoding = guess.Encoding
	}
	return text
}
