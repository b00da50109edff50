package commands

import (
	"cmp"
	"fmt"

	"sigma/internal/index"
)

func purgeCommand() command {
	return command{
		name: "PURGE", shortest: "PUR",
		summary: "empty the backup zone and give the disk space back",
		help: `Drops every file of the backup zone for good, then rewrites your MEMO and SIGMA
databases without their unused room. That needs space for a copy of what remains.
An index is consolidated first, so that it keeps nothing of deleted texts.
Other shells wait meanwhile, and stopping it harms no other file.`,
		examples: []string{"PURGE"},
		new:      func() action { return purgeAction{} },
	}
}

type purgeAction struct{}

func (purgeAction) params() []param { return nil }

func (purgeAction) run(c *call) error {
	// A full disk may stop this, and is then all the more reason to go on.
	indexErr := cmp.Or(c.forgetDeleted(), c.forgetAnalyses())
	files, freed, err := c.store.Purge(c.ctx)
	if err == nil || files > 0 {
		c.warn("files dropped: %d; disk space given back: %.1f MB", files, float64(freed)/(1<<20))
	}
	return cmp.Or(err, indexErr)
}

func (c *call) forgetDeleted() error {
	for _, name := range ownAreas() {
		shelf, err := c.store.Shelf(name)
		if err == nil {
			err = (&index.Keeper{Shelf: shelf, Progress: c.progress}).Forget(c.ctx)
		}
		if err != nil {
			return fmt.Errorf("the index may still tell of deleted texts: %w", err)
		}
	}
	return nil
}
