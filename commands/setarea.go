package commands

import (
	"fmt"
	"io"
	"strings"

	"sigma/areas"
)

const setAreaHelp = `An area is made when it is first written to, so this is needed only to start
afresh. If the area holds anything, the command asks first, and keeps the old
database under a new name, which it shows. To go back, rename that file.`

func setMemoCommand() command {
	return command{
		name: "SETMEMO", shortest: "SETM",
		summary:  "start an empty MEMO area, keeping the old one",
		help:     setAreaHelp,
		examples: []string{"SETMEMO", "SETMEMO --yes"},
		new:      func() action { return &setAreaAction{area: areas.Memo, title: "MEMO"} },
	}
}

func setSigmaCommand() command {
	return command{
		name: "SETSIGMA", shortest: "SETS",
		summary:  "start an empty SIGMA area of your own, keeping the old one",
		help:     setAreaHelp + "\n\nNo pass number is needed, and the old database stays encrypted.",
		examples: []string{"SETSIGMA", "SETSIGMA --yes"},
		new:      func() action { return &setAreaAction{area: areas.Shared, title: "SIGMA"} },
	}
}

type setAreaAction struct {
	area  areas.Kind
	title string
	yes   bool
}

func (a *setAreaAction) params() []param {
	return []param{{into: toggle(&a.yes), flag: "yes", letter: 'y', help: "do not ask before setting a used area aside"}}
}

func (a *setAreaAction) run(c *call) error {
	if !a.yes && c.store.Used(c.ctx, a.area) {
		if err := a.confirm(c); err != nil {
			return err
		}
	}
	kept, err := c.store.Reset(c.ctx, a.area)
	if kept != "" {
		c.warn("the old %s area is kept as %s", a.title, kept)
	}
	return err
}

// confirm asks the user, and not a procedure: whether the question comes up
// depends on the area, and an old yes should not empty today's.
func (a *setAreaAction) confirm(c *call) error {
	if !c.inShell {
		return fmt.Errorf("the %s area is in use; --yes sets it aside and starts an empty one", a.title)
	}
	prompt := "SET THE USED " + a.title + " AREA ASIDE(N/Y)?"
	answer, err := c.askUser(c.ctx, prompt)
	if err == io.EOF {
		return inputEnded{prompt}
	}
	if err == nil && strings.TrimSpace(answer) != "" {
		err = toggle(&a.yes).set(answer)
	}
	if err == nil && !a.yes {
		err = fmt.Errorf("the %s area is left as it is", a.title)
	}
	return err
}
