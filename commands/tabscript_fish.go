package commands

import (
	"fmt"
	"io"
	"strings"
)

const fishHead = `# Completion of sigma for fish.

# Whether the command on the line is one of the arguments, or is missing if there are none.
function __sigma_command_is
	set -l words (commandline -opc | string lower | string match -rv -- '^--(echo|allow-tss)$')
	if set -q argv[1]
		contains -- "$words[2]" $argv
	else
		not set -q words[2]
	end
end

`

func writeFishCompletion(w io.Writer, commands []command) {
	io.WriteString(w, fishHead)
	const atStart = "complete -c sigma -n __sigma_command_is"
	writeFishFlags(w, "complete -c sigma -n __fish_use_subcommand", optionParams())
	for _, cmd := range commands {
		fmt.Fprintf(w, "\n%s -f -a %s -d %s\n", atStart, strings.ToLower(cmd.name), fishQuote(cmd.summary))
		within := "complete -c sigma -n " + fishQuote("__sigma_command_is "+strings.Join(cmd.spellings(), " "))
		writeFishFlags(w, within, cmd.flagParams())
		if words := cmd.operandWords(commands); words != nil {
			fmt.Fprintf(w, "%s -f -a %s\n", within, fishQuote(strings.Join(words, " ")))
		}
	}
}

func writeFishFlags(w io.Writer, start string, flags []param) {
	for _, p := range flags {
		line := start + " -l " + p.flag
		if p.letter != 0 {
			line += " -s " + string(p.letter)
		}
		if len(p.into.choices) > 0 {
			line += " -x -a " + fishQuote(strings.Join(p.into.choices, " "))
		} else if p.value != "" {
			line += " -r"
		}
		fmt.Fprintf(w, "%s -d %s\n", line, fishQuote(p.help))
	}
}

func fishQuote(s string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(s) + "'"
}
