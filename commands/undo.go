package commands

func undoCommand() command {
	return command{
		name: "UNDO", shortest: "UND",
		summary: "bring back the file that was last deleted or overwritten",
		help: `Gives the top file of the backup zone its old name. A file from a zone goes on
top of that zone. A file that has the name now goes to the backup zone in turn,
so a second UNDO changes the two back. DIR B shows the backup zone, and MOVE
brings back a file from lower down.`,
		examples: []string{"UNDO"},
		new:      func() action { return undoAction{} },
	}
}

type undoAction struct{}

func (undoAction) params() []param { return nil }

func (undoAction) run(c *call) error {
	name, err := c.store.Undo(c.ctx)
	if err == nil {
		c.warn("brought back %s", name)
	}
	return err
}
