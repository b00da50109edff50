package commands

import (
	"errors"

	"sigma/areas"
	"sigma/logfile"
)

func runCommand() command {
	return command{
		name: "RUN", shortest: "RUN",
		summary: "replay a LOG or another procedure",
		help: `Answers the prompts from a file, in any area and any encoding, as if they were
typed. In the shell, .NAME ARG... does the same, and takes every ARG as a value.
HELP PROCEDURES describes the file.`,
		examples: []string{".L", ".MONTHLY 猫 SOSEKI.*", "RUN --echo demo.log"},
		new:      func() action { return new(runAction) },
	}
}

type runAction struct {
	name areas.Name
	args []string
	echo bool

	allowTSS bool
}

func (a *runAction) params() []param {
	return []param{
		{into: fileName(&a.name), operand: true, required: true, value: "PROC", help: "the procedure"},
		{into: texts(&a.args), operand: true, value: "ARG", help: "the values of ${1}, ${2}, ..."},
		{into: toggle(&a.echo), flag: "echo", help: "show each line as it is replayed"},
		{into: toggle(&a.allowTSS), flag: "allow-tss", help: "let TSS and EDIT run programs without asking"},
	}
}

func (a *runAction) run(c *call) error {
	text, err := c.readText(a.name)
	if err != nil {
		return err
	}
	procedure, err := logfile.Parse(a.name.String(), text, a.args)
	if err != nil {
		return err
	}
	if a.allowTSS && !c.allowTSS && c.procedure() != nil {
		return errors.New("--allow-tss is for the user to give, not a procedure")
	}
	defer func(echo, allow bool) { c.echoReplay, c.allowTSS = echo, allow }(c.echoReplay, c.allowTSS)
	c.echoReplay = c.echoReplay || a.echo || c.echo && !c.inShell
	c.allowTSS = c.allowTSS || a.allowTSS
	return c.replay(c.ctx, procedure)
}
