package commands

// textCommands are those that run an engine over texts.
func textCommands() []command {
	return []command{
		filterCommand(),
		freqCommand(),
		kwicCommand(),
		lookupCommand(),
		refileCommand(),
		replaceCommand(),
		searchCommand(),
		sortCommand(),
	}
}
