package commands

import "sigma/areas"

func copyCommand() command {
	return command{
		name: "COPY", shortest: "COP",
		summary: "copy a file, within an area or between two",
		help: `The copy has the same bytes as the source. Only T, which is always UTF-8, gets
them converted. A stored file that had the destination's name goes to the backup
zone.`,
		examples: []string{"COPY neko.txt SOSEKI.NEKO", "COPY L MONTHLY", "COPY W result.txt"},
		new:      func() action { return new(copyAction) },
	}
}

type copyAction struct {
	from, to areas.Name
}

func (a *copyAction) params() []param {
	return []param{
		{into: fileName(&a.from), operand: true, required: true, value: "SOURCE", help: "the file to copy",
			prompt: "INPUT-FILE:=", check: exists},
		{into: destination(&a.to), operand: true, required: true, value: "DESTINATION",
			help: `the name of the copy; "" is a new file on the work zone`, prompt: "OUTPUT-FILE:="},
	}
}

func (a *copyAction) run(c *call) error {
	from, err := c.store.Find(c.ctx, a.from)
	if err != nil {
		return err
	}
	if a.to.Kind == areas.Terminal {
		return c.list([]*input{c.newInput(from, nil)}, outputSpec{})
	}
	return c.store.Copy(c.ctx, from, a.to)
}
