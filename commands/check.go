package commands

import (
	"fmt"

	"sigma/internal/index"
)

func checkCommand() command {
	return command{
		name: "CHECK", shortest: "CHE",
		summary: "verify your MEMO and SIGMA databases",
		help: `Reads every name and every byte of text in your two databases. Each fault is
reported with the file that it harms; the other files can still be copied out.
An index is compared with its texts, and rebuilt if it is damaged; nothing else
is changed. The status is 0 only if all is sound.`,
		examples: []string{"CHECK"},
		new:      func() action { return checkAction{} },
	}
}

type checkAction struct{}

func (checkAction) params() []param { return nil }

func (checkAction) run(c *call) error {
	for _, name := range ownAreas() {
		shelf, err := c.store.Shelf(name)
		if err != nil {
			return err
		}
		// Whatever stops the check of an index is for the check below to report.
		if fault, err := (&index.Keeper{Shelf: shelf, Progress: c.progress}).Check(c.ctx); fault != nil && err == nil {
			c.warn("%v; the index has been rebuilt", fault)
		}
	}
	c.dropDamagedAnalyses()
	if err := c.store.Check(c.ctx); err != nil {
		return err
	}
	_, err := fmt.Fprintln(c.stdout, "no damage found")
	return err
}
