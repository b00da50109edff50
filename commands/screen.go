package commands

import (
	"io"
	"os"

	"sigma/internal/terminal"
)

// attachScreen sends those of the two streams that are terminals through one
// Screen, and returns where results are to be written.
func (s *Shell) attachScreen(stdout, stderr io.Writer) io.Writer {
	var results, messages io.Writer
	if s.onScreen = isTerminal(stdout); s.onScreen {
		results = stdout
	}
	if isTerminal(stderr) {
		messages = stderr
	}
	s.screen = terminal.NewScreen(results, messages)
	if messages != nil {
		s.canEdit = isTerminal(s.config.Stdin)
		s.stderr = s.screen.Messages()
	}
	if results != nil {
		return s.screen
	}
	return stdout
}

// startPaging is for the shell alone: a Unix tool leaves paging to a pipe. The
// store gives its locks back by itself while a command waits.
func (s *Shell) startPaging() {
	if keyboard, ok := s.config.Stdin.(*os.File); ok && s.canEdit {
		s.screen.Page(keyboard, func() { s.Interrupt() })
	}
}

// progress starts a bar for work of total bytes (0 if unknown), and returns the
// function that counts them, which any goroutine may call. The bar shows only
// at a terminal, on long work, and goes when the command ends.
func (c *call) progress(total int64) (add func(bytes int64)) {
	return c.screen.StartProgress(c.command.name, total)
}

// sizeOfInputs returns the total for progress: 0 if a stream is among them.
func sizeOfInputs(inputs []*input) (total int64) {
	for _, in := range inputs {
		if in.Size < 0 {
			return 0
		}
		total += in.Size
	}
	return total
}
