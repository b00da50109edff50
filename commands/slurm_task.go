package commands

import (
	"context"
	"errors"
	"slices"

	"sigma/areas"
)

// argsForTasks returns the command's arguments without those that only this
// machine needs. It parses them again, into a spelling that no longer depends on
// how a word was quoted.
func (c *call) argsForTasks(merge *mergeAction) ([]string, error) {
	var args []string
	memory := sortMemoryFlag(&merge.memory)
	again := call{command: c.command, params: slices.Clone(c.params), given: map[string]bool{}}
	for i := range again.params {
		p := &again.params[i]
		p.into.set = func(value string) error {
			switch p.flag {
			case "slurm", "sbatch", "parts", "output":
				return nil
			case memory.flag:
				memory.into.set(value) // it was accepted the first time
			}
			args = append(args, "--"+p.flag+"="+value)
			return nil
		}
	}
	operands, err := again.parseFlags(c.args)
	return slices.Concat(args, []string{"--"}, operands), err
}

// fingerprintOnNodes looks at the command as a task will, with neither a pass
// number nor standard input, so that what must fail does so before it is queued.
func (c *call) fingerprintOnNodes() (string, error) {
	c.store.Release()
	defer func(own *areas.Store) { c.store = own }(c.store)
	c.store = areas.New(areas.Config{
		Home: c.config.Home, Shared: c.config.Shared, User: c.config.User, Stdin: absentInput{},
		AskPassnumber: func(context.Context, string) (string, error) {
			return "", errors.New("--slurm cannot read a protected area, since Slurm would keep the pass number in a file")
		},
		Waiting: func(database string) { c.notify("waiting for another sigma to finish with %s", database) },
	})
	defer c.store.Release()
	return c.shardFingerprint()
}

// absentInput is the standard input of a task.
type absentInput struct{}

func (absentInput) Read([]byte) (int, error) {
	return 0, errors.New("the tasks of --slurm cannot read standard input; give a file")
}
