package commands

// areaCommands are those that look after an area as a whole.
func areaCommands() []command {
	return []command{
		indexCommand(), serveCommand(),
		checkCommand(), passnumberCommand(), profileCommand(), purgeCommand(),
		setMemoCommand(), setSigmaCommand(), spaceCommand(), undoCommand(),
	}
}
