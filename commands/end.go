package commands

func endCommand() command {
	return command{
		name: "END", shortest: "END",
		summary: "close the dialogue, or leave the shell",
		help: `At DO:, END closes the dialogue and puts its LOG on the log zone as L.
At SIGMA>, it leaves the shell. In a procedure, it ends that procedure.`,
		examples: []string{"END"},
		new:      func() action { return new(endAction) },
	}
}

type endAction struct{}

func (*endAction) params() []param { return nil }
func (*endAction) run(*call) error { return errEnd }
