package commands

import "fmt"

func checkCommand() command {
	return command{
		name: "CHECK", shortest: "CHE",
		summary: "verify your MEMO and SIGMA databases",
		help: `Reads every name and every byte of text in your two databases, and changes
nothing. Each fault is reported with the file that it harms; the other files can
still be copied out. The status is 0 only if all is sound.`,
		examples: []string{"CHECK"},
		new:      func() action { return checkAction{} },
	}
}

type checkAction struct{}

func (checkAction) params() []param { return nil }

func (checkAction) run(c *call) error {
	if err := c.store.Check(c.ctx); err != nil {
		return err
	}
	_, err := fmt.Fprintln(c.stdout, "no damage found")
	return err
}
