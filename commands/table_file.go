package commands

// fileCommands are those that show files and move them about.
func fileCommands() []command {
	return []command{
		catenateCommand(),
		commentCommand(),
		copyCommand(),
		ddirectoryCommand(),
		deleteCommand(),
		directoryCommand(),
		editCommand(),
		exportCommand(),
		getCommand(),
		hexdumpCommand(),
		importCommand(),
		keyinCommand(),
		listCommand(),
		loadCommand(),
		lookCommand(),
		moveCommand(),
		nicknameCommand(),
		putCommand(),
		saveCommand(),
	}
}
