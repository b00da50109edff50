package commands

import (
	"fmt"
	"io"
	"strings"
)

func writeZshCompletion(w io.Writer, commands []command) {
	io.WriteString(w, "#compdef sigma\n\n_sigma() {\n\tlocal context state state_descr line\n\tlocal -A opt_args\n\tlocal -a names=(\n")
	for _, cmd := range commands {
		fmt.Fprintf(w, "\t\t%s\n", zshQuote(strings.ToLower(cmd.name)+":"+cmd.summary))
	}
	io.WriteString(w, "\t)\n\t_arguments")
	writeZshFlags(w, optionParams())
	io.WriteString(w, ` '1: :->command' '*:: :->arguments' && return
	if [[ $state == command ]]; then
		_describe command names -M 'm:{A-Z}={a-z}'
		return
	fi
	[[ $state == arguments ]] || return
	case ${words[1]:l} in
`)
	for _, cmd := range commands {
		fmt.Fprintf(w, "\t%s)\n\t\t_arguments -s -S", strings.Join(cmd.spellings(), "|"))
		writeZshFlags(w, cmd.flagParams())
		fmt.Fprintf(w, " %s\n\t\t;;\n", zshQuote("*:operand:"+zshAction(cmd.operandWords(commands))))
	}
	io.WriteString(w, `	esac
}

# The file may be autoloaded from fpath, or sourced.
if [[ $funcstack[1] == _sigma ]]; then
	_sigma "$@"
else
	compdef _sigma sigma
fi
`)
}

func writeZshFlags(w io.Writer, flags []param) {
	escape := strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, ":", `\:`)
	for _, p := range flags {
		for _, spec := range p.flagForms() {
			help, value := "["+escape.Replace(p.help)+"]", ""
			if p.value != "" {
				value = ":" + escape.Replace(p.value) + ":" + zshAction(p.into.choices)
				if strings.HasPrefix(spec, "--") {
					spec += "="
				} else {
					spec += "+"
				}
			}
			if p.into.isList() {
				spec = "*" + spec
			}
			fmt.Fprintf(w, " \\\n\t\t\t%s", zshQuote(spec+help+value))
		}
	}
}

func zshAction(words []string) string {
	if len(words) == 0 {
		return "_files"
	}
	return "(" + strings.Join(words, " ") + ")"
}

func zshQuote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }
