package commands

import (
	"fmt"
	"io"
	"strings"

	"sigma/internal/table"
)

// writeCommandPage writes what HELP and --help say about a command.
func writeCommandPage(w io.Writer, cmd *command) {
	params := cmd.new().params()
	fmt.Fprintf(w, "%s: %s\n\n  %s\n\n", cmd.name, cmd.summary, usage(cmd.name, params))
	fmt.Fprintf(w, "%s\n", cmd.help)
	if cmd.shortest != cmd.name {
		fmt.Fprintf(w, "\nShortest form: %s\n", cmd.shortest)
	}

	var operands, flags [][2]string
	var prompts []string
	for _, p := range params {
		help := p.help
		if len(p.into.choices) > 0 {
			help += ": " + strings.Join(p.into.choices, ", ")
		}
		if p.flag != "" {
			flags = append(flags, [2]string{p.flagUsage(), help})
		} else if p.operand {
			operands = append(operands, [2]string{p.value, help})
		}
		if p.prompt != "" {
			prompts = append(prompts, p.promptUsage())
		}
	}
	writeSection(w, "Operands", operands)
	writeSection(w, "Flags", flags)
	if len(prompts) > 0 {
		fmt.Fprintf(w, "\nPrompts, when there are no operands:\n  %s\n", strings.Join(prompts, "\n  "))
	}
	fmt.Fprintf(w, "\nExamples:\n  %s\n", strings.Join(cmd.examples, "\n  "))
}

// writeSection writes terms and their meanings in two columns, if there are any.
func writeSection(w io.Writer, title string, rows [][2]string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s:\n", title)
	t := table.NewWriter(w, table.Text, "term", "meaning")
	for _, row := range rows {
		t.String("  " + row[0])
		t.String(row[1])
	}
	t.Close() // w is the shell's buffer, which remembers a failure
}

// usage returns a synopsis such as "LIST [FLAGS] FILE...".
func usage(name string, params []param) string {
	flags, operands := "", ""
	for _, p := range params {
		if p.flag != "" {
			flags = " [FLAGS]"
		}
		if !p.operand {
			continue
		}
		operand := p.value
		if p.takesRest() {
			operand += "..."
		}
		if !p.required || p.flag != "" {
			operand = "[" + operand + "]"
		}
		operands += " " + operand
	}
	return name + flags + operands
}

func (p *param) flagUsage() string {
	s := "    --" + p.flag
	if p.letter != 0 {
		s = fmt.Sprintf("-%c, --%s", p.letter, p.flag)
	}
	if p.value != "" {
		s += " " + p.value
	}
	if p.into.isList() {
		s += "..."
	}
	return s
}

func (p *param) promptUsage() string {
	s := strings.Replace(p.prompt, "##", "nn", 1) + p.value
	if p.heading != "" {
		s += "  (" + strings.ToLower(p.heading) + ", until an empty answer)"
	}
	if p.startsRound {
		s += "  (and again from here, until an empty answer)"
	}
	return s
}
