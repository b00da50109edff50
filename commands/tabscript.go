package commands

import (
	"io"
	"strings"
)

// The tabscript files write the scripts with which bash, zsh and fish complete a sigma
// command line. They hold all that they offer, so Tab never opens a database.

// completionWriter returns nil for an unknown shell.
func completionWriter(shell string) func(io.Writer, []command) {
	switch shell {
	case "bash":
		return writeBashCompletion
	case "zsh":
		return writeZshCompletion
	case "fish":
		return writeFishCompletion
	}
	return nil
}

// spellings returns the command's name and its abbreviations, in lower case.
func (c *command) spellings() (names []string) {
	for n := len(c.name); n >= len(c.shortest); n-- {
		names = append(names, strings.ToLower(c.name[:n]))
	}
	return names
}

// flagParams returns the params that are flags, and --help.
func (c *command) flagParams() (flags []param) {
	for _, p := range c.new().params() {
		if p.flag != "" {
			flags = append(flags, p)
		}
	}
	return append(flags, param{flag: "help", help: "explain this command"})
}

// optionParams returns the program's options in the shape of a command's flags.
func optionParams() (flags []param) {
	for _, o := range programOptions() {
		flags = append(flags, param{flag: o.flag, value: o.value, help: o.help, into: target{choices: o.choices}})
	}
	return flags
}

// operandWords returns what the command's operands can be, or nil for files.
func (c *command) operandWords(commands []command) (words []string) {
	if c.name == "HELP" {
		for _, cmd := range commands {
			words = append(words, strings.ToLower(cmd.name))
		}
		for _, t := range topics() {
			words = append(words, strings.ToLower(t.name))
		}
	}
	return words
}

func (p *param) flagForms() []string {
	if p.letter == 0 {
		return []string{"--" + p.flag}
	}
	return []string{"--" + p.flag, "-" + string(p.letter)}
}
