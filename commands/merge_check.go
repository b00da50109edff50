package commands

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/hitlist"
	"sigma/internal/markup"
	"sigma/internal/shard"
	"sigma/internal/source"
)

// A partFile is a part that has been found sound.
type partFile struct {
	shard.Header
	file areas.File
}

// blame names the part in an error that is its fault.
func (p partFile) blame(err error) error {
	for _, fault := range []error{shard.ErrNotPart, shard.ErrVersion, shard.ErrUnfinished, shard.ErrDamaged} {
		if err == fault {
			return fmt.Errorf("%s: %w", p.file, err)
		}
	}
	return err
}

// open returns the part's frames, and what to close after them.
func (p partFile) open(c *call) (*shard.Reader, io.Closer, error) {
	file, err := p.file.Open(c.ctx)
	if err != nil {
		return nil, nil, err
	}
	r, err := shard.NewReader(source.Stoppable(c.ctx, file))
	if err == nil && p.N > 0 && r.Header != p.Header {
		err = fmt.Errorf("%s was replaced during the merge", p.file)
	}
	if err != nil {
		file.Close()
		return nil, nil, p.blame(err)
	}
	return r, file, nil
}

// checkParts reads every part through, so that nothing is printed from a bad
// set. On the way it gathers all that must be known before the first result.
func (c *call) checkParts(names []areas.Name) (*merger, error) {
	inputs, err := c.inputs(names, nil)
	if err != nil {
		return nil, err
	}
	m := &merger{c: c, totals: map[string]int64{}, encodings: map[string]*charset.Encoding{}}
	var parts []partFile
	for _, in := range inputs {
		if in.Size < 0 {
			return nil, fmt.Errorf("%s: a part is read twice, so it cannot come from a pipe", in.Name)
		}
		p := partFile{file: in.file}
		if p.Header, err = m.survey(p); c.ctx.Err() != nil {
			return nil, c.ctx.Err()
		} else if err != nil {
			c.fail(err)
		}
		parts = append(parts, p)
	}
	if c.failed {
		return nil, errReported
	}
	m.parts, err = orderParts(parts)
	return m, err
}

func (m *merger) survey(p partFile) (shard.Header, error) {
	r, file, err := p.open(m.c)
	if err != nil {
		return shard.Header{}, err
	}
	defer file.Close()
	return r.Header, p.blame(r.Each(m.note))
}

func (m *merger) note(f *shard.Frame) error {
	switch {
	case f.Kind == shard.Setting && f.Holds(0, 2):
		m.settings = append(m.settings, hitlist.Setting{Name: string(f.Strings[0]), Value: string(f.Strings[1])})
	case f.Kind == shard.File && f.Holds(0, 3):
		fields := []markup.Field{{Name: "title", Value: string(f.Strings[1])}, {Name: "author", Value: string(f.Strings[2])}}
		in := &input{marked: &markedUp{fields: fields}}
		in.Name = string(f.Strings[0])
		m.inputs = append(m.inputs, in)
	case f.Kind == shard.Counts:
		m.counts = append(m.counts, make([]int64, max(len(f.Numbers)-len(m.counts), 0))...)
		addEach(m.counts, f.Numbers)
	case f.Kind == shard.Total && f.Holds(1, 1):
		m.totals[string(f.Strings[0])] += f.Numbers[0]
	case f.Kind == shard.Encoding && f.Holds(0, 1):
		encoding, err := m.encoding(f.Strings[0])
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(m.encoded, func(in *input) bool { return in.Encoding == encoding }) {
			m.encoded = append(m.encoded, &input{Text: source.Text{Encoding: encoding}})
		}
	}
	return nil
}

// orderParts returns parts 1 to N of one job, or says what is wrong with the set.
func orderParts(parts []partFile) ([]partFile, error) {
	if len(parts) == 0 {
		return nil, errors.New("there are no parts to merge")
	}
	model := commonestPart(parts)
	ordered := make([]partFile, model.N)
	for _, p := range parts {
		switch {
		case p.Command != model.Command:
			return nil, fmt.Errorf("%s is foreign: it is a part of %s, and %s of %s", p.file, p.Command, model.file, model.Command)
		case p.N != model.N:
			return nil, fmt.Errorf("%s is foreign: it is part %s, and %s is part %s", p.file, p.Place, model.file, model.Place)
		case p.Fingerprint != model.Fingerprint:
			return nil, fmt.Errorf("%s is foreign: its flags or input files are not those of %s", p.file, model.file)
		case ordered[p.I-1].N > 0:
			return nil, fmt.Errorf("part %s is doubled: %s and %s", p.Place, ordered[p.I-1].file, p.file)
		}
		ordered[p.I-1] = p
	}
	var missing []string
	for i, p := range ordered {
		if p.N == 0 {
			missing = append(missing, shard.Place{I: i + 1, N: model.N}.String())
		}
	}
	switch n := len(missing); {
	case n == 1:
		return nil, fmt.Errorf("part %s is missing", missing[0])
	case n > maxListed:
		return nil, fmt.Errorf("parts %s and %d more are missing", strings.Join(missing[:maxListed], ", "), n-maxListed)
	case n > 1:
		return nil, fmt.Errorf("parts %s are missing", strings.Join(missing, ", "))
	}
	return ordered, nil
}

// commonestPart returns a part of the job that has most, so that the odd one out
// is the one called foreign.
func commonestPart(parts []partFile) (model partFile) {
	votes, most := map[shard.Header]int{}, 0
	for _, p := range parts {
		job := p.Header
		job.I = 0
		if votes[job]++; votes[job] > most {
			model, most = p, votes[job]
		}
	}
	return model
}
