package replace

import (
	"cmp"
	"context"
	"io"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/source"
)

// A Text is one input.
type Text = source.Text

// FromReader returns a text that is read once from r. Its encoding is detected
// unless the Encoding field is then set.
func FromReader(name string, r io.Reader) Text { return source.FromReader(name, r) }

// Options say how the result is written. The functions are called in the order
// of the texts, one at a time, and each may be nil.
type Options struct {
	// To is the encoding of the output; nil means UTF-8. A character that it
	// lacks ends the run with a *charset.UnencodableError.
	To *charset.Encoding
	// KeepBOM writes a byte-order mark if the first text has one.
	KeepBOM bool
	// Failed is told of a text that could not be read to its end, and the run
	// goes on with the next. Without it, the run ends there.
	Failed func(text int, err error)
	// Doubt is told of a text that another encoding fits as well as the one used.
	Doubt func(text int, used, rival *charset.Encoding)
	// Invalid is told of invalid bytes, which are kept: of a text's first, and
	// perhaps of later ones.
	Invalid func(text int, enc *charset.Encoding, offset int64)
	// Progress is told how many more bytes have been read.
	Progress func(bytes int64)

	tuning source.Tuning
}

// maxBuilt bounds the new text that is held for one chunk.
const maxBuilt = 2 << 20

// A job is one run of a Replacer.
type job struct {
	*Replacer
	texts   []Text
	opt     *Options
	to      *charset.Encoding
	encoded [][]byte // by pair: Y in the output's encoding, if it is always the same
	longest int      // the most bytes that a Y can take
	counts  []int64
}

func (r *Replacer) newJob(texts []Text, opt *Options) *job {
	j := &job{Replacer: r, texts: texts, opt: opt, to: cmp.Or(opt.To, charset.UTF8)}
	j.encoded, j.counts = make([][]byte, len(r.templates)), make([]int64, len(r.templates))
	for i, y := range r.templates {
		size := 0
		for _, f := range y {
			size += 4*len(f.Text) + 16
		}
		j.longest = max(j.longest, size)
		if len(y) == 1 && y[0].Text != "" && j.to != charset.ISO2022JP {
			// One that cannot be encoded is an error only where it applies.
			if text, _, err := j.to.AppendEncoded(nil, y[0].Text, 0); err == nil {
				j.encoded[i] = text
			}
		}
	}
	return j
}

// Run writes the texts to w, one after another, with the pairs applied. It
// returns how often each pair applied.
func (r *Replacer) Run(ctx context.Context, w io.Writer, texts []Text, opt Options) ([]int64, error) {
	j := r.newJob(texts, &opt)
	late := builder{job: j}
	flush := func() error {
		_, err := w.Write(late.out)
		late.out = late.out[:0]
		return err
	}
	err := j.run(ctx, true, func(c *source.Chunk, p *part) error {
		if c.BOM != nil && c.Text == 0 && opt.KeepBOM {
			if _, err := w.Write(j.to.BOM()); err != nil {
				return err
			}
		}
		text, invalid := p.text, p.invalid
		if !p.built {
			if err := late.build(c, p, flush); err != nil {
				return err
			}
			text, invalid, late.out = late.out, late.invalid, late.out[:0]
		}
		if invalid >= 0 && opt.Invalid != nil {
			opt.Invalid(c.Text, c.Encoding, invalid)
		}
		_, err := w.Write(text)
		return err
	})
	return j.counts, err
}

// run finds the matches, builds the new text if asked, and calls use in order.
func (j *job) run(ctx context.Context, building bool, use func(*source.Chunk, *part) error) error {
	return source.Run(ctx, j.texts, source.Job[part]{
		Ahead: j.reach, Failed: j.opt.Failed, Tuning: j.opt.tuning,
		NewWorker: func() func(*source.Chunk, *part) error {
			scanners, b := records.Scanners{}, &builder{job: j}
			return func(c *source.Chunk, p *part) error {
				scanner, err := scanners.For(&j.machines, c.Encoding)
				if err != nil {
					return err
				}
				err = j.choose(c, scanner, p)
				if p.built = err == nil && building && len(p.matches)*j.longest <= 4*maxBuilt; p.built {
					b.out = p.text[:0]
					err = b.build(c, p, nil)
					p.text, p.invalid = b.out, b.invalid
				}
				return err
			}
		},
		Merge: func(c *source.Chunk, p *part) error {
			if j.opt.Progress != nil {
				j.opt.Progress(int64(c.To - c.From))
			}
			if c.Rival != nil && j.opt.Doubt != nil {
				j.opt.Doubt(c.Text, c.Encoding, c.Rival)
			}
			for _, m := range p.matches {
				j.counts[m.Pattern]++
			}
			return use(c, p)
		},
	})
}
