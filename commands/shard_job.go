package commands

import (
	"crypto/sha256"
	"fmt"

	"sigma/areas"
	"sigma/internal/hitlist"
	"sigma/internal/index"
	"sigma/internal/records"
	"sigma/internal/shard"
	"sigma/internal/table"
	"sigma/internal/words"
)

// A shardJob is a command as all of its shards see it.
type shardJob struct {
	inputs   []*input
	reading  inputParams
	settings []hitlist.Setting // what MERGE must know to print the result
	question string            // whatever else decides the result

	widener *records.Widener // nil if the files must stay whole
	query   *index.Query     // nil if the index cannot help
	index   indexParams
	work    func(*share, *shard.Writer) error
}

func (c *call) newShardJob(names []areas.Name, in inputParams, format table.Format, out outputSpec) (*shardJob, error) {
	const noPipe = "%s cannot be sharded: every shard must be able to open the files, so a pipe will not do"
	for _, name := range names {
		if name.Kind == areas.Standard || name.Kind == areas.Terminal {
			return nil, fmt.Errorf(noPipe, "standard input")
		}
	}
	inputs, err := c.selectInputs(names, in)
	if err != nil {
		return nil, err
	}
	if c.failed {
		return nil, errReported
	}
	for _, in := range inputs {
		if in.file.Size() < 0 {
			return nil, fmt.Errorf(noPipe, in.Name)
		}
	}
	job := &shardJob{inputs: inputs, reading: in}
	job.set("format", format)
	job.set("several", len(inputs) > 1 || len(names) > 1 || len(in.where) > 0)
	if out.to != nil {
		job.set("to", out.to.Name())
	}
	return job, nil
}

func (j *shardJob) set(name string, value any) {
	j.settings = append(j.settings, hitlist.Setting{Name: name, Value: fmt.Sprint(value)})
}

// fingerprint is made of what the flags mean, so their order and spelling do not
// count, and the content of a keyword file does.
func (j *shardJob) fingerprint(command string) string {
	h := sha256.New()
	fmt.Fprintf(h, "%s %q %q\n", command, j.settings, j.question)
	for _, in := range j.inputs {
		id, _ := in.file.TextID()
		fmt.Fprintf(h, "%q %d %d %v %t", in.Name, in.Size, in.file.ModTime().UnixNano(), id, in.isReadingText())
		if in.Encoding != nil {
			fmt.Fprint(h, in.Encoding.Name())
		}
		for name, value := range in.meta() {
			fmt.Fprintf(h, "%q%q", name, value)
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:16])
}

// describe leaves any failure to write for the part's Close to report.
func (j *shardJob) describe(part *shard.Writer) {
	for _, s := range j.settings {
		part.Begin(shard.Setting).Text(s.Name, s.Value).End()
	}
	for _, in := range j.inputs {
		part.Begin(shard.File).Text(in.Name, in.field("title"), in.field("author")).End()
	}
}

// A share is what one shard reads.
type share struct {
	reading
	numbers []int64  // by text: the index of its file in the job
	cut     []bool   // by text
	touched []*input // the shard's files, even those that the index rules out
}

// shareOf cuts the files first and asks the index second, so that the cuts are
// the same whether or not a shard finds the index usable.
func (c *call) shareOf(job *shardJob, place shard.Place) (*share, error) {
	pieces, err := shard.Divide(c.ctx, textsOf(job.inputs), place, job.widener)
	if err != nil {
		return nil, err
	}
	files := make([]areas.File, len(job.inputs))
	for i, in := range job.inputs {
		files[i] = in.file
	}
	plan := index.Plan{Scan: "the index is not used"}
	if job.query != nil {
		plan = c.planUnlessBarred(files, job.reading, job.index, *job.query)
	}
	s, stretches := new(share), plan.Stretches
	for _, piece := range pieces {
		in := job.inputs[piece.File]
		s.touched = append(s.touched, in)
		if piece.Rival != nil {
			c.doubt(job.inputs)(piece.File, piece.Encoding, piece.Rival)
		}
		if plan.Scan != "" {
			s.add(in, piece)
		}
		for ; len(stretches) > 0 && stretches[0].File <= piece.File; stretches = stretches[1:] {
			stretch, common := stretches[0], piece
			if stretch.Start > common.Start {
				common.Start, common.Shift = stretch.Start, stretch.Shift
			}
			if common.Size = min(common.Size, stretch.End); stretch.File == piece.File && common.Start < common.Size {
				s.add(in, common)
			}
		}
	}
	if job.index.explain {
		c.explain(plan, &s.reading, files)
	}
	return s, c.ctx.Err()
}

func (s *share) add(in *input, piece shard.Piece) {
	s.texts, s.inputs = append(s.texts, piece.Text), append(s.inputs, in)
	s.numbers, s.cut = append(s.numbers, int64(piece.File)), append(s.cut, piece.Cut)
}

// corpus keeps no analysis of a cut file, whose passages differ with every N.
func (s *share) corpus(c *call) words.Corpus {
	corpus := c.corpusOf(s.inputs)
	corpus.Texts, corpus.Progress = s.texts, c.progress(s.size())
	for i, cut := range s.cut {
		if cut {
			corpus.Files[i] = areas.File{}
		}
	}
	return corpus
}

// noteEncoding lets MERGE find the encoding that all the files have in common.
func (s *share) noteEncoding(c *call, part *shard.Writer) error {
	for _, in := range s.touched {
		// One that stays unknown is binary, and has no say.
		if common := c.commonEncoding([]*input{in}); in.Encoding != nil {
			part.Begin(shard.Encoding).Text(common.Name()).End()
		}
	}
	return c.ctx.Err()
}
