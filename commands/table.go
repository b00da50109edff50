package commands

import (
	"fmt"
	"slices"
	"strings"
)

// A command is declared once, and everything about it follows from this.
type command struct {
	name string
	// shortest is the least that may be typed. LOGs hold what was typed, so it
	// must never change: three letters, or more where two commands share those.
	shortest string
	summary  string   // one line, for the list of commands
	help     string   // paragraphs, for the command's own page
	examples []string // command lines
	verbatim bool     // takes the rest of the line as it stands, so has no flags
	new      func() action
}

// An action is one use of a command: a struct with a field for each parameter.
type action interface {
	// params ties the fields to flags, operands and prompts, in the order of the prompts.
	params() []param
	// run does the work, once the fields are set.
	run(c *call) error
}

// A preparer is an action with something to do between the flags and the prompts.
type preparer interface {
	prepare(c *call) error
}

// commandTable returns every command, in alphabetical order.
func commandTable() []command {
	table := slices.Concat(fileCommands(), areaCommands(), textCommands(), shellCommands())
	slices.SortFunc(table, func(a, b command) int { return strings.Compare(a.name, b.name) })
	return table
}

// isCalled reports whether name, already folded, is the command's name or an
// allowed abbreviation.
func (c *command) isCalled(name string) bool {
	return strings.HasPrefix(name, c.shortest) && strings.HasPrefix(c.name, name)
}

func (s *Shell) findCommand(typed string) (*command, error) {
	name := fold(typed)
	var names []string
	for i := range s.commands {
		if s.commands[i].isCalled(name) {
			return &s.commands[i], nil
		}
		names = append(names, s.commands[i].name)
	}
	return nil, fmt.Errorf("there is no command %s%s", typed, didYouMean(name, names, "; HELP lists them"))
}

// fold returns s in upper case, with full-width ASCII made narrow: an input
// method left switched on should not stop a command.
func fold(s string) string {
	return strings.ToUpper(strings.Map(func(r rune) rune {
		if '！' <= r && r <= '～' {
			return r - '！' + '!'
		}
		return r
	}, s))
}
