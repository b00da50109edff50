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
		mergeCommand(),
		plotCommand(),
		refileCommand(),
		replaceCommand(),
		searchCommand(),
		sortCommand(),
	}
}
