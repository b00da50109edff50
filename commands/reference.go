package commands

import (
	"fmt"
	"io"
	"strings"
)

const referenceHead = "<!-- Generated from the command table by: go test ./docs -update -->\n\n" + `# Commands

Each command works in the shell, in a procedure, and after ` + "`sigma`" + ` on a command line. In the shell,
one that is given no operands asks its prompts. Case does not matter in a name, and any length from
the shortest form on will do. The examples are written as they are typed in the shell.

`

// writeReference writes docs/commands.md.
func writeReference(w io.Writer, commands []command) {
	fmt.Fprintf(w, "%s%s\n\n| Command | Shortest | Purpose |\n|---|---|---|\n", referenceHead, statusHelp)
	for _, cmd := range commands {
		fmt.Fprintf(w, "| [%s](#%s) | `%s` | %s |\n", cmd.name, strings.ToLower(cmd.name), cmd.shortest, markdown(cmd.summary))
	}
	writeMarkdownTable(w, "Option of `sigma`", optionRows())
	writeMarkdownTable(w, "Variable", environmentRows())
	for i := range commands {
		writeMarkdownCommand(w, &commands[i])
	}
	for _, t := range topics() {
		fmt.Fprintf(w, "\n## HELP %s\n", t.name)
		writeMarkdownBlock(w, t.text)
	}
}

func writeMarkdownCommand(w io.Writer, cmd *command) {
	p := newPage(cmd)
	fmt.Fprintf(w, "\n## %s\n", cmd.name)
	writeMarkdownBlock(w, p.usage)
	for paragraph := range strings.SplitSeq(cmd.help, "\n\n") {
		if isLaidOut(paragraph) {
			writeMarkdownBlock(w, paragraph)
		} else {
			fmt.Fprintf(w, "\n%s\n", markdown(paragraph))
		}
	}
	writeMarkdownTable(w, "Operand", p.operands)
	writeMarkdownTable(w, "Flag", p.flags)
	if len(p.prompts) > 0 {
		fmt.Fprintf(w, "\n%s:\n", promptsTitle)
		writeMarkdownBlock(w, strings.Join(p.prompts, "\n"))
	}
	io.WriteString(w, "\nExamples:\n")
	writeMarkdownBlock(w, strings.Join(cmd.examples, "\n"))
}

func writeMarkdownTable(w io.Writer, title string, rows [][2]string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(w, "\n| %s | Meaning |\n|---|---|\n", title)
	for _, row := range rows {
		fmt.Fprintf(w, "| `%s` | %s |\n", strings.ReplaceAll(strings.TrimSpace(row[0]), "|", `\|`), markdown(row[1]))
	}
}

func writeMarkdownBlock(w io.Writer, text string) {
	fmt.Fprintf(w, "\n```text\n%s\n```\n", text)
}

// markdown escapes the characters that would be taken for markup.
func markdown(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "|", `\|`, "<", `\<`, "$", `\$`, "`", "\\`").Replace(text)
}
