package commands

// shellCommands are those that concern the dialogue itself.
func shellCommands() []command {
	return []command{
		echoCommand(),
		endCommand(),
		helpCommand(),
		runCommand(),
		tssCommand(),
	}
}
