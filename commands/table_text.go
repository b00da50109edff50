package commands

// textCommands are those that run an engine over texts.
func textCommands() []command {
	return []command{
		collocateCommand(),
		filterCommand(),
		freqCommand(),
		keynessCommand(),
		kwicCommand(),
		lookupCommand(),
		plotCommand(),
		refileCommand(),
		replaceCommand(),
		searchCommand(),
		sortCommand(),
	}
}
