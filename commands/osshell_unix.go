//go:build !windows

package commands

import (
	"context"
	"fmt"
	"os/exec"
	"strings"
)

const defaultEditor = "vi"

func osShell(ctx context.Context, line string) *exec.Cmd {
	return exec.CommandContext(ctx, "/bin/sh", "-c", "--", line)
}

func quoteForOS(value string) string {
	return "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
}

// An osLine takes values into a command line through variables. The shell does
// not read a variable's content as commands, so a value stays harmless even in
// a nest of quotes that openQuote misjudges.
type osLine struct {
	preamble string // the assignments
	values   int
}

// spell returns what stands for a value after the text before.
func (l *osLine) spell(before, value string) (string, error) {
	l.values++
	name := fmt.Sprintf("sigma_%d", l.values)
	l.preamble += name + "=" + quoteForOS(value) + "; "
	quote := openQuote(before)
	return quote + `"$` + name + `"` + quote, nil
}

// openQuote returns the quote that is open at the end of a line, if any.
func openQuote(line string) string {
	open := ""
	var outer []string // what was open where each enclosing ( began
	for i := 0; i < len(line); i++ {
		switch char := line[i : i+1]; {
		case char == open:
			open = ""
		case open == "'":
		case char == `\`:
			i++
		case char == "(" && (open == "" || line[i-1] == '$'):
			outer, open = append(outer, open), ""
		case char == ")" && open == "" && len(outer) > 0:
			outer, open = outer[:len(outer)-1], outer[len(outer)-1]
		case open == "" && (char == "'" || char == `"`):
			open = char
		}
	}
	return open
}
