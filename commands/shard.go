package commands

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/shard"
)

// shardParams are the flags of every command that can be divided among machines.
type shardParams struct {
	place shard.Place
	slurm slurmParams
}

func (p *shardParams) params() []param {
	place := target{set: func(value string) (err error) {
		p.place, err = shard.ParsePlace(fold(strings.Trim(value, blanks)))
		return err
	}}
	return append([]param{
		{into: place, flag: "shard", value: "I/N", help: "do the Ith of N shares of the work, and write a part for MERGE"},
	}, p.slurm.params()...)
}

// wanted reports whether the command is to be divided instead of run whole.
func (p *shardParams) wanted() bool { return p.place.N > 0 || p.slurm.wanted() }

// run writes the part. Finding nothing is a result like any other.
func (p *shardParams) run(c *call, out outputSpec) error {
	if p.slurm.wanted() {
		return p.slurm.run(c, out)
	}
	job, err := c.shardJob()
	if err != nil {
		return err
	}
	header := shard.Header{Place: p.place, Command: c.command.name, Fingerprint: job.fingerprint(c.command.name)}
	return c.writeWhole(out.name, func(w io.Writer) error {
		part := shard.NewWriter(w, header)
		if p.place.I == 1 {
			job.describe(part)
		}
		share, err := c.shareOf(job, p.place)
		if err == nil {
			err = job.work(share, part)
		}
		switch {
		case err != nil:
			return err
		case c.failed:
			return errReported // a part with a gap would pass for a whole one
		}
		return part.Close()
	})
}

// writeWhole publishes bytes only once write has succeeded, even on standard output.
func (c *call) writeWhole(name areas.Name, write func(io.Writer) error) (err error) {
	if name.Kind != 0 && name.Kind != areas.Terminal && name.Kind != areas.Standard {
		file, err := c.store.Create(c.ctx, name, areas.WriteOptions{Encoding: charset.UTF8})
		if err != nil {
			return err
		}
		defer file.Abort()
		if err := write(file); err != nil {
			return err
		}
		return file.Commit()
	}
	if c.onScreen {
		return errors.New("a part is not for reading; give -o FILE, or redirect the output")
	}
	var spool *os.File
	if spool, err = c.tempFile(); err != nil {
		return err
	}
	if err := write(spool); err != nil {
		return err
	}
	if _, err := spool.Seek(0, io.SeekStart); err != nil {
		return err
	}
	_, err = io.Copy(c.stdout, spool)
	return err
}

// shardFingerprint returns the Fingerprint that parts made now, by this command
// line, would have. It fails if the command cannot be divided.
func (c *call) shardFingerprint() (string, error) {
	job, err := c.shardJob()
	if err != nil {
		return "", err
	}
	return job.fingerprint(c.command.name), nil
}

// shardJob checks the flags, compiles the question and selects the files.
func (c *call) shardJob() (*shardJob, error) {
	if c.dialogue {
		return nil, fmt.Errorf("a dialogue cannot be sharded; give the operands: %s", usage(c.command.name, c.params))
	}
	for _, refusal := range [][2]string{
		{"keep", "a part holds no hit list"},
		{"report", "it shows the time of one machine; -c gives the counts"},
		{"from", "give a keyword and files instead of a hit list"},
	} {
		if c.given[refusal[0]] {
			return nil, fmt.Errorf("--%s cannot be sharded: %s", refusal[0], refusal[1])
		}
	}
	switch a := c.action.(type) {
	case *searchAction:
		return a.shardJob(c)
	case *filterAction:
		return a.shardJob(c)
	case *kwicAction:
		return a.shardJob(c)
	case *freqAction:
		return a.shardJob(c)
	}
	return nil, fmt.Errorf("%s cannot be sharded", c.command.name)
}
