package words

import (
	"cmp"
	"context"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/source"
)

// passageSize is small enough for one novel to keep several cores busy.
const passageSize = 256 << 10

// A Corpus is the texts to analyse, and whom to tell how the reading goes.
type Corpus struct {
	Texts []source.Text
	// Files, if set, has the file of each text. The analysis of a stored one is
	// kept on its database's shelf. The zero File stands for any other text.
	Files []areas.File

	// Failed is told of a text that could not be read to its end, and the others
	// go on. If it is nil, the run ends there.
	Failed func(text int, err error)
	// Doubt, if set, is told of a text that fits a second encoding as well.
	Doubt func(text int, used, rival *charset.Encoding)
	// Progress, if set, is told the size of each chunk that has been read.
	Progress func(bytes int64)

	source.Tuning
}

// A Job is what to do with passages. R holds the result of one; values of it are
// used again, so a worker begins by emptying the one it is given.
type Job[R any] struct {
	// NewWorker is called once for each goroutine, one call at a time.
	NewWorker func() func(*Passage, *R) error
	// Merge is given the passages in order, one at a time. It may be nil.
	Merge func(*Passage, *R) error
	// Undivided makes each run of Japanese one token, punctuation and all. It
	// spares a job that looks only at characters the dictionary.
	Undivided bool
	// Untyped leaves an ASCII passage without Types: each token is its own bytes.
	// Numbering words costs more than it saves a job that only counts them.
	Untyped bool
}

// Run does a job on every passage of the corpus. A passage is about 256 KB, or
// one line that lies across such a limit, whatever the number of workers.
func Run[R any](ctx context.Context, corpus Corpus, job Job[R]) error {
	type share struct {
		passage Passage
		result  R
	}
	corpus.ChunkSize = cmp.Or(corpus.ChunkSize, passageSize)
	kept := keeper{ctx: ctx}
	if !job.Undivided {
		kept.files = corpus.Files
	}
	defer kept.commit()
	return records.Run(ctx, corpus.Texts, records.Job[share]{
		NewWorker: func() func(*records.Batch, *share) error {
			a, work := &analyser{undivided: job.Undivided, untyped: job.Untyped}, job.NewWorker()
			return func(b *records.Batch, s *share) error {
				p := &s.passage
				p.Text, p.Encoding, p.Bytes, p.Offset = b.Text, b.Encoding, b.Bytes, b.Offset
				if !kept.load(p) {
					if err := a.analyse(ctx, b, p); err != nil {
						return err
					}
					if a.japanese { // other scripts are split as fast as they would be loaded
						kept.store(p)
					}
				}
				return work(p, &s.result)
			}
		},
		Merge: func(_ *records.Batch, s *share) error {
			if job.Merge == nil {
				return nil
			}
			return job.Merge(&s.passage, &s.result)
		},
		Failed: corpus.Failed, Doubt: corpus.Doubt, Progress: corpus.Progress, Tuning: corpus.Tuning,
	})
}

// Split returns the words of a short UTF-8 text, such as a user's query, in order.
func Split(text string) []Type {
	var p Passage
	a := analyser{passage: &p}
	a.types.reset()
	a.line([]byte(text), records.Span{End: len(text)}, charset.UTF8, false)
	a.types.finish(&p)
	list := make([]Type, len(p.Tokens))
	for i, token := range p.Tokens {
		list[i] = p.Types[token.Type]
	}
	return list
}
