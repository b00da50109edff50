package commands

import (
	"context"
	"path/filepath"
	"strings"

	"sigma/internal/terminal"
	"sigma/logfile"
)

func isCommandPrompt(prompt string) bool {
	return prompt == openingPrompt || prompt == logfile.CommandPrompt
}

// newKeyboard returns the user at a terminal, with the commands of earlier days.
func (s *Shell) newKeyboard(editor *terminal.Editor) *keyboard {
	k := &keyboard{editor: editor, shell: s}
	editor.Private = mayHoldPassNumber
	if s.config.Home != "" {
		k.history = editor.LoadHistory(filepath.Join(s.config.Home, "history"))
	}
	return k
}

// readLine reads a line with the completion that suits its prompt. Only commands
// are saved for later shells: an answer means little without its prompt, and may
// be text for a protected area.
func (k *keyboard) readLine(ctx context.Context, prompt string) (string, error) {
	k.editor.SetCompleter(k.shell.completerAt(prompt))
	defer k.editor.SetCompleter(nil)
	line, err := k.editor.ReadLine(ctx, prompt)
	if err == nil && k.history != nil && isCommandPrompt(prompt) && !mayHoldPassNumber(line) {
		k.history.Add(line)
	}
	return line, err
}

// mayHoldPassNumber reports whether a pass number may have been typed into a
// command line, even one that is then refused.
func mayHoldPassNumber(line string) bool {
	line = fold(line)
	words := strings.Fields(line)
	if len(words) > 1 && strings.HasPrefix(words[0], "PAS") {
		return true
	}
	return strings.Contains(line, "PASSNUMBER=") || strings.Contains(line, "--PASS")
}
