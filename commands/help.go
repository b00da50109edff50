package commands

import (
	"fmt"
	"io"
	"strings"
)

func helpCommand() command {
	return command{
		name: "HELP", shortest: "HEL",
		summary:  "explain a command or a topic",
		help:     "Alone, HELP lists the commands and the topics. COMMAND --help is HELP COMMAND.",
		examples: []string{"HELP SEARCH", "HELP PATTERNS"},
		new:      func() action { return new(helpAction) },
	}
}

type helpAction struct {
	subject string
}

func (a *helpAction) params() []param {
	return []param{
		{into: text(&a.subject), operand: true, value: "SUBJECT", help: "a command or a topic"},
	}
}

const overview = `sigma searches and keeps texts in Japanese and Western encodings.

  sigma                    the shell
  sigma [--echo] <ANSWERS  the shell, one answer a line; --echo shows the prompts
  sigma COMMAND ARG...     one command
  sigma run PROC [ARG...]  a procedure

` + statusHelp + "\n"

const statusHelp = "The status is 0 when done, 1 when a search found nothing, 2 after an error."

func environmentRows() [][2]string {
	return [][2]string{
		{"SIGMA_HOME", "the folder of the MEMO area; by default, in the user's data folder"},
		{"SIGMA_SHARED", "the folder of the SIGMA area; by default, inside SIGMA_HOME"},
		{"SIGMA_USER", "your name as an owner; by default, the login name"},
		{"SIGMA_PASSNUMBER", "the pass number of a protected area, for batch jobs"},
		{"SIGMA_NEW_PASSNUMBER", "the pass number that PASSNUMBER sets in a batch job"},
		{"VISUAL, EDITOR", "the program that EDIT starts"},
		{"NO_COLOR", "if set, nothing is coloured"},
	}
}

func (a *helpAction) run(c *call) error {
	if a.subject == "" {
		writeOverview(c.stdout, c.commands)
		return nil
	}
	name := fold(a.subject)
	var known []string
	for i := range c.commands {
		if cmd := &c.commands[i]; cmd.isCalled(name) {
			writeCommandPage(c.stdout, cmd)
			return nil
		}
		known = append(known, c.commands[i].name)
	}
	for _, t := range topics() {
		if len(name) >= 3 && strings.HasPrefix(t.name, name) {
			fmt.Fprintf(c.stdout, "%s: %s\n\n%s\n", t.name, t.summary, t.text)
			return nil
		}
		known = append(known, t.name)
	}
	return fmt.Errorf("there is no help on %s%s", a.subject, didYouMean(name, known, "; HELP alone lists the subjects"))
}

func writeOverview(w io.Writer, commands []command) {
	io.WriteString(w, overview)
	var rows [][2]string
	for _, cmd := range commands {
		rows = append(rows, [2]string{cmd.shortest + strings.ToLower(cmd.name[len(cmd.shortest):]), cmd.summary})
	}
	writeSection(w, "Commands (the capitals are enough)", rows)
	rows = nil
	for _, t := range topics() {
		rows = append(rows, [2]string{t.name, t.summary})
	}
	writeSection(w, "Topics", rows)
	writeSection(w, "Options", optionRows())
	io.WriteString(w, "\nHELP with a command or a topic says more.\n")
}
