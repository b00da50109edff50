package commands

import (
	"fmt"
	"io"
	"strings"
)

const bashHead = `# Completion of sigma for bash 3.2 and later.
_sigma() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
	local command= flags= words= i
	# Bash cuts --flag=value into three words.
	if [[ $current == = ]]; then
		current=
	elif [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD-2]}
	fi
	for ((i = 1; i < COMP_CWORD; i++)); do
		if [[ ${COMP_WORDS[i]} != --echo && ${COMP_WORDS[i]} != --allow-tss ]]; then
			command=$(printf %s "${COMP_WORDS[i]}" | LC_ALL=C tr A-Z a-z)
			break
		fi
	done
	case $command in
`

const bashTail = `	esac
	[[ $current == -* ]] && words=$flags
	[[ $current == [A-Z]* && $current != *[a-z]* ]] && words=$(printf %s "$words" | LC_ALL=C tr a-z A-Z)
	COMPREPLY=($(compgen -W "$words" -- "$current"))
}
# With nothing to offer, bash completes file names.
complete -o default -F _sigma sigma
`

func writeBashCompletion(w io.Writer, commands []command) {
	io.WriteString(w, bashHead)
	var names []string
	for _, cmd := range commands {
		names = append(names, strings.ToLower(cmd.name))
		writeBashCase(w, strings.Join(cmd.spellings(), "|"), cmd.flagParams(), cmd.operandWords(commands))
	}
	writeBashCase(w, "''|-*", optionParams(), names)
	io.WriteString(w, bashTail)
}

func writeBashCase(w io.Writer, pattern string, flags []param, words []string) {
	var names []string
	var values strings.Builder
	for _, p := range flags {
		names = append(names, "--"+p.flag)
		if len(p.into.choices) > 0 {
			fmt.Fprintf(&values, "\t\tcase $previous in %s) words='%s' ;; esac\n", strings.Join(p.flagForms(), "|"), strings.Join(p.into.choices, " "))
		}
	}
	fmt.Fprintf(w, "\t%s)\n\t\tflags='%s' words='%s'\n%s\t\t;;\n", pattern, strings.Join(names, " "), strings.Join(words, " "), &values)
}
