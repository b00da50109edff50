package commands

func purgeCommand() command {
	return command{
		name: "PURGE", shortest: "PUR",
		summary: "empty the backup zone and give the disk space back",
		help: `Drops every file of the backup zone for good, then rewrites your MEMO and SIGMA
databases without their unused room. That needs space for a copy of what remains.
Other shells wait meanwhile, and stopping it harms no other file.`,
		examples: []string{"PURGE"},
		new:      func() action { return purgeAction{} },
	}
}

type purgeAction struct{}

func (purgeAction) params() []param { return nil }

func (purgeAction) run(c *call) error {
	files, freed, err := c.store.Purge(c.ctx)
	if err == nil || files > 0 {
		c.warn("files dropped: %d; disk space given back: %.1f MB", files, float64(freed)/(1<<20))
	}
	return err
}
