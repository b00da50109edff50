package filter

import (
	"context"
	"fmt"
	"slices"

	"sigma/charset"
	"sigma/internal/layout"
	"sigma/internal/source"
)

// Options say how texts are read, and who is told of what. Callbacks may be
// nil, and come one at a time in the order of the texts.
type Options struct {
	Layout *layout.Layout
	Marked bool // the texts are marked, and Layout is MarkedLayout

	PassBroken     bool // broken records come out untried, instead of being dropped
	DoubtfulBreaks bool // doubtful records are treated as broken, instead of being tried

	// Begin is told of a text's header, or of nil, before its records.
	Begin func(text int, header *layout.Header) error
	Found func(*Record) error
	// Unsound is told of each broken or doubtful record, whatever becomes of it.
	Unsound func(text int, state layout.State, problem layout.Problem)

	// These are as in a layout.Job.
	Failed   func(text int, err error)
	Doubt    func(text int, used, rival *charset.Encoding)
	Progress func(bytes int64)
	source.Tuning
}

// Counts are how many records came out, and how many were not sound.
type Counts struct{ Passed, Broken, Doubtful int64 }

// A part is the result of one batch.
type part struct {
	header  *layout.Header
	passed  int64
	kept    []kept // only if somebody wants the records
	unsound []int
}

type kept struct {
	index int32
	mark  Mark
}

// Run takes every record of the texts through the stages, in one pass.
func (p *Program) Run(ctx context.Context, texts []source.Text, opt Options) (Counts, error) {
	m := &merger{opt: &opt, text: -1, record: Record{view: opt.Layout.NewView()}}
	job := layout.Job[part]{
		Layout: opt.Layout, Merge: m.merge,
		Failed: opt.Failed, Doubt: opt.Doubt, Progress: opt.Progress, Tuning: opt.Tuning,
	}
	if opt.Marked {
		// Its rows are sound even where their records are not, so none may be withheld.
		texts = slices.Clone(texts)
		for i := range texts {
			texts[i].Encoding = charset.UTF8
		}
	} else {
		job.Fold = p.options.Fold
		job.Literals, _ = p.Anchors(likelihood)
	}
	job.NewWorker = func() func(*layout.Batch, *part) error {
		w := &worker{judge: p.newJudge(), opt: &opt, texts: texts, text: -1, record: Record{view: opt.Layout.NewView()}}
		return w.work
	}
	err := layout.Run(ctx, texts, job)
	return m.counts, err
}

type worker struct {
	*judge
	opt    *Options
	texts  []source.Text
	text   int // that header and the judge's numbers are for
	header *layout.Header
	record Record
}

func (w *worker) begin(b *layout.Batch) (err error) {
	if w.header = b.Header; w.opt.Marked {
		if w.header, err = unwrapHeader(b.Header); err != nil {
			return err
		}
	}
	w.text = b.Text
	w.numbers, err = Numbers(w.fields, w.header)
	return err
}

func (w *worker) work(b *layout.Batch, out *part) error {
	if b.Text != w.text {
		if err := w.begin(b); err != nil {
			return fmt.Errorf("%s: %w", w.texts[b.Text].Name, err)
		}
	}
	*out = part{header: w.header, kept: out.kept[:0], unsound: out.unsound[:0]}
	r, opt := &w.record, w.opt
	for i := range b.Records {
		r.set(b, i, opt.Marked)
		if r.State != layout.Sound {
			out.unsound = append(out.unsound, i)
		}
		broken := r.State == layout.Broken || r.State == layout.Doubtful && opt.DoubtfulBreaks
		if broken && opt.PassBroken || !broken && w.passes(r) {
			if out.passed++; opt.Found != nil {
				out.kept = append(out.kept, kept{int32(i), r.Mark})
			}
		}
	}
	return r.view.Err()
}

type merger struct {
	opt    *Options
	text   int
	record Record
	counts Counts
}

func (m *merger) merge(b *layout.Batch, in *part) error {
	r, opt := &m.record, m.opt
	if b.Text != m.text && opt.Begin != nil {
		m.text = b.Text
		if err := opt.Begin(b.Text, in.header); err != nil {
			return err
		}
	}
	m.counts.Passed += in.passed
	for _, i := range in.unsound {
		if r.set(b, i, opt.Marked); r.State == layout.Broken {
			m.counts.Broken++
		} else {
			m.counts.Doubtful++
		}
		if opt.Unsound != nil {
			opt.Unsound(b.Text, r.State, r.problem())
		}
	}
	for _, k := range in.kept {
		r.set(b, int(k.index), opt.Marked)
		r.Mark = k.mark
		if err := opt.Found(r); err != nil {
			return err
		}
	}
	return nil
}
