package commands

// fileCommands are those that show files and move them about.
func fileCommands() []command {
	return []command{
		copyCommand(),
		directoryCommand(),
		listCommand(),
	}
}
