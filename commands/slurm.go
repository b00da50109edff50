package commands

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"sigma/areas"
	"sigma/internal/cluster"
	"sigma/internal/shard"
)

// settleTime is as long as NFS, by default, remembers that a file was missing.
const settleTime = time.Minute

// slurmParams are the flags that run all the shards of a command on a cluster.
type slurmParams struct {
	parts   int
	options []string
	folder  string
}

func (p *slurmParams) params() []param {
	option := texts(&p.options)
	add := option.set
	option.set = func(value string) error { return cmp.Or(cluster.CheckOption(value), add(value)) }
	return []param{
		{into: kwicNumber(&p.parts, 1, shard.MaxShards), flag: "slurm", value: "N", help: "run as a Slurm job array of N shards, and merge the parts"},
		{into: option, flag: "sbatch", value: "OPTION", help: "with --slurm, an option for sbatch, as in --sbatch=--time=10"},
		{into: text(&p.folder), flag: "parts", value: "FOLDER", help: "with --slurm, a shared folder for the parts; by default parts in SIGMA_HOME"},
	}
}

func (p *slurmParams) wanted() bool { return p.parts > 0 || p.options != nil || p.folder != "" }

func (p *slurmParams) run(c *call, out outputSpec) error {
	switch {
	case p.parts == 0:
		return errors.New("--sbatch and --parts need --slurm")
	case c.given["shard"]:
		return errors.New("--slurm runs every shard, so it cannot have --shard")
	}
	fingerprint, err := c.fingerprintOnNodes()
	if err != nil {
		return err
	}
	if err := cluster.Available(); err != nil {
		return fmt.Errorf("--slurm: %w", err)
	}
	// Options such as --export can make the nodes run anything.
	if err := c.getConsent(strings.Join(slices.Concat([]string{"sbatch"}, p.options), " ")); err != nil {
		return err
	}
	merge := &mergeAction{out: out}
	array, err := p.newArray(c, fingerprint, merge)
	if err != nil {
		return err
	}
	release, err := array.Open()
	if err != nil {
		return err
	}
	defer release()
	if err := c.runArray(array); err != nil {
		return err
	}

	for part := 1; part <= array.Parts; part++ {
		merge.parts = append(merge.parts, areas.Name{Kind: areas.External, Path: array.PartPath(part)})
	}
	err = merge.run(c)
	if err == nil || err == errNothingFound {
		err = cmp.Or(c.stdout.Flush(), err)
	}
	if c.failed || err != nil && err != errNothingFound && !isClosedPipe(err) {
		c.warn("the parts are kept in %s", array.Folder)
		return err
	}
	c.warnings = append(c.warnings, array.Warnings()...)
	release() // NFS cannot remove a folder that has an open file
	if err := os.RemoveAll(array.Folder); err != nil {
		c.warn("warning: the parts were not removed: %v", err)
	}
	return err
}

// newArray describes the tasks, and gives merge the flags that concern it.
func (p *slurmParams) newArray(c *call, fingerprint string, merge *mergeAction) (*cluster.Array, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	workDir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	if p.folder == "" && c.config.Home == "" {
		return nil, errors.New("there is no folder for the parts; give --parts")
	}
	// The same command on the same texts comes back to the same folder.
	name := "sigma-" + strings.ToLower(c.command.name)
	folder, err := filepath.Abs(filepath.Join(cmp.Or(p.folder, filepath.Join(c.config.Home, "parts")),
		fmt.Sprintf("%s-%.12s-%d", name, fingerprint, p.parts)))
	if err != nil {
		return nil, err
	}
	args, err := c.argsForTasks(merge)
	array := &cluster.Array{
		Name: name, Before: []string{program, c.command.name, "--shard"}, After: args, Parts: p.parts,
		WorkDir: workDir, Folder: folder, Options: p.options, Settle: settleTime,
		Env: []string{"SIGMA_HOME=" + c.config.Home, "SIGMA_SHARED=" + c.config.Shared, "SIGMA_USER=" + c.config.User},
	}
	array.Check = func(part int) error {
		header, err := shard.Inspect(array.PartPath(part))
		if err == nil && (header.Fingerprint != fingerprint || header.Place != shard.Place{I: part, N: p.parts}) {
			err = errors.New("the node saw other files than this machine did")
		}
		return err
	}
	return array, err
}

// runArray makes the missing parts, and says how that goes.
func (c *call) runArray(array *cluster.Array) error {
	job := ""
	array.Submitted = func(id string, parts []int) {
		job = id
		noun := "parts"
		if len(parts) == 1 {
			noun = "part"
		}
		c.warn("job %s: %s %s of %d, in %s", job, noun, cluster.Ranges(parts), array.Parts, array.Folder)
	}
	array.Changed = func(p cluster.Progress) {
		c.warn("job %s: %d waiting, %d running, %d done, %d failed", job, p.Waiting, p.Running, p.Done, p.Failed)
	}
	c.store.Release() // a job can wait for hours
	failures, err := array.Run(c.ctx)
	if err != nil || len(failures) == 0 {
		return err
	}
	for _, failure := range failures[:min(len(failures), maxListed)] {
		c.report(failure)
	}
	return fmt.Errorf("%d of %d parts failed; the same command again redoes only those. The logs are in %s",
		len(failures), array.Parts, array.Folder)
}
