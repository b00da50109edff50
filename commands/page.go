package commands

import (
	"fmt"
	"io"
	"strings"

	"sigma/internal/table"
)

const promptsTitle = "Prompts, when there are no operands"

// A page is what HELP, the man page and the reference say about a command's params.
type page struct {
	usage           string
	operands, flags [][2]string // a term and its meaning
	prompts         []string
}

func newPage(cmd *command) page {
	params := cmd.new().params()
	pg := page{usage: usage(cmd.name, params)}
	for _, p := range params {
		help := withChoices(p.help, p.into.choices)
		if p.flag != "" {
			pg.flags = append(pg.flags, [2]string{p.flagUsage(), help})
		} else if p.operand {
			pg.operands = append(pg.operands, [2]string{p.value, help})
		}
		if p.prompt != "" {
			pg.prompts = append(pg.prompts, p.promptUsage())
		}
	}
	return pg
}

func withChoices(help string, choices []string) string {
	if len(choices) == 0 {
		return help
	}
	return help + ": " + strings.Join(choices, ", ")
}

// isLaidOut reports whether a paragraph of help has indented lines, and so must not be refilled.
func isLaidOut(paragraph string) bool { return strings.Contains("\n"+paragraph, "\n ") }

// writeCommandPage writes what HELP and --help say about a command.
func writeCommandPage(w io.Writer, cmd *command) {
	p := newPage(cmd)
	fmt.Fprintf(w, "%s: %s\n\n  %s\n\n%s\n", cmd.name, cmd.summary, p.usage, cmd.help)
	if cmd.shortest != cmd.name {
		fmt.Fprintf(w, "\nShortest form: %s\n", cmd.shortest)
	}
	writeSection(w, "Operands", p.operands)
	writeSection(w, "Flags", p.flags)
	if len(p.prompts) > 0 {
		fmt.Fprintf(w, "\n%s:\n  %s\n", promptsTitle, strings.Join(p.prompts, "\n  "))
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
