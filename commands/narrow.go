package commands

import (
	"fmt"

	"sigma/areas"
	"sigma/internal/index"
	"sigma/internal/source"
)

// indexParams are the flags of every command that uses the index unasked.
type indexParams struct{ noIndex, explain bool }

func (p *indexParams) params() []param {
	return []param{
		{into: toggle(&p.noIndex), flag: "no-index", help: "scan the files even if they are indexed"},
		{into: toggle(&p.explain), flag: "explain", help: "tell whether the index was used, and how much was read"},
	}
}

// A reading is what an engine is given of the selected files: each text is a
// file, or a stretch of whole records in it.
type reading struct {
	texts  []source.Text
	inputs []*input // by text
	files  int      // how many were selected, whether or not they need be read
	all    func() []*input
}

// selectReading is selectInputs, less what the index shows cannot matter.
func (c *call) selectReading(names []areas.Name, in inputParams, p indexParams, q index.Query) (*reading, error) {
	files, inputAt, err := c.selectLazily(names, in)
	if err != nil {
		return nil, err
	}
	r := &reading{files: len(files)}
	r.all = func() []*input {
		inputs := make([]*input, len(files))
		for i := range inputs {
			inputs[i] = inputAt(i)
		}
		return inputs
	}
	plan := c.planUnlessBarred(files, in, p, q)
	if plan.Scan != "" {
		r.inputs = r.all()
		r.texts = textsOf(r.inputs)
	}
	for i, s := range plan.Stretches {
		if i == 0 || s.File != plan.Stretches[i-1].File {
			r.inputs = append(r.inputs, inputAt(s.File))
		} else {
			r.inputs = append(r.inputs, r.inputs[i-1])
		}
		text := r.inputs[i].Text
		if s.Start > 0 || s.End != text.Size {
			text.Start, text.Shift, text.Size = s.Start, s.Shift, s.End
		}
		r.texts = append(r.texts, text)
	}
	if p.explain {
		c.explain(plan, r, files)
	}
	return r, c.ctx.Err()
}

// planUnlessBarred asks the index, unless a flag rules it out.
func (c *call) planUnlessBarred(files []areas.File, in inputParams, p indexParams, q index.Query) index.Plan {
	plan := index.Plan{Scan: "--no-index"}
	switch {
	case p.noIndex:
	case in.encoding != nil || in.readsMarkup():
		plan.Scan = "the index does not know the files as --encoding or --markup reads them"
	default:
		plan = c.plan(files, q)
	}
	return plan
}

// selectLazily is selectInputs. In the usual case it makes an input only when
// asked, since the index may leave a few of many thousands.
func (c *call) selectLazily(names []areas.Name, in inputParams) (files []areas.File, inputAt func(int) *input, err error) {
	if len(names) == 1 && (names[0].Kind == areas.Memo || names[0].Kind == areas.Shared) && !in.raw && !in.readsMarkup() && len(in.where) == 0 {
		// A failure is met again, and reported, below.
		if files, err := c.store.Expand(c.ctx, names[0]); err == nil {
			return files, func(i int) *input { return c.newInput(files[i], in.encoding) }, nil
		}
	}
	inputs, err := c.selectInputs(names, in)
	for _, input := range inputs {
		files = append(files, input.file)
	}
	return files, func(i int) *input { return inputs[i] }, err
}

// plan asks the index of each database that the files are in.
func (c *call) plan(files []areas.File, q index.Query) index.Plan {
	whole := index.Plan{Scan: "the files are not indexed"}
	for from, to := 0, 0; from < len(files); from = to {
		shelf, stored := files[from].Shelf()
		for to = from + 1; to < len(files); to++ {
			if next, _ := files[to].Shelf(); next != shelf {
				break
			}
		}
		part := index.Plan{Scan: whole.Scan, Unindexed: to - from}
		if stored {
			part = c.planIn(shelf, files[from:to], q)
		}
		if part.Scan != "" && from == 0 && to == len(files) {
			return part
		}
		if part.Scan == "" {
			whole.Scan = ""
		} else {
			part = index.Plan{Unindexed: to - from}
			for i, f := range files[from:to] {
				part.Stretches = append(part.Stretches, index.Stretch{File: i})
				part.Stretches[i].End = f.Size()
			}
		}
		for _, s := range part.Stretches {
			s.File += from
			whole.Stretches = append(whole.Stretches, s)
		}
		whole.Lists, whole.Blocks = whole.Lists+part.Lists, whole.Blocks+part.Blocks
		whole.Candidates, whole.Unindexed = whole.Candidates+part.Candidates, whole.Unindexed+part.Unindexed
	}
	if whole.Scan != "" {
		whole.Stretches = nil
	}
	return whole
}

func (c *call) planIn(shelf areas.Shelf, files []areas.File, q index.Query) (plan index.Plan) {
	x, err := c.openIndex(shelf)
	if err == nil {
		plan, err = x.Plan(c.ctx, files, q)
	}
	if index.IsDamage(err) {
		c.warn("warning: the index is damaged, so the files are scanned; CHECK rebuilds it")
	}
	if err != nil {
		return index.Plan{Scan: fmt.Sprintf("the index cannot be read (%v)", err)}
	}
	return plan
}

// openIndex keeps each index between commands, for as long as it is current.
func (c *call) openIndex(shelf areas.Shelf) (*index.Index, error) {
	x, err := index.Open(c.ctx, shelf, c.indexes[shelf])
	if c.indexes == nil {
		c.indexes = map[areas.Shelf]*index.Index{}
	}
	c.indexes[shelf] = x
	return x, err
}

func (c *call) explain(plan index.Plan, r *reading, files []areas.File) {
	var total int64
	for _, f := range files {
		total += max(f.Size(), 0)
	}
	if plan.Scan != "" {
		c.warn("scan: %s; reading %d bytes in %d files", plan.Scan, total, len(files))
		return
	}
	c.warn("index: %d lists read, %d of %d blocks may have a hit, %d files not indexed; reading %d of %d bytes",
		plan.Lists, plan.Candidates, plan.Blocks, plan.Unindexed, r.size(), total)
}

// size returns how many bytes are to be read, or 0 if that is not known.
func (r *reading) size() (total int64) {
	for _, text := range r.texts {
		if text.Size < 0 {
			return 0
		}
		total += text.Size - text.Start
	}
	return total
}
