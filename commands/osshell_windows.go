package commands

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
)

const defaultEditor = "notepad"

func osShell(ctx context.Context, line string) *exec.Cmd {
	program := exec.CommandContext(ctx, cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	// cmd does not undo the quoting that Go gives to arguments.
	program.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /d /v:off /s /c "` + line + `"`}
	return program
}

func quoteForOS(value string) string {
	if value != "" && !strings.ContainsAny(value, " \t&|<>^(),;=\"") {
		return value
	}
	return `"` + beforeQuote(strings.ReplaceAll(value, `"`, `""`)) + `"`
}

// beforeQuote doubles final backslashes, which would escape a closing quote.
func beforeQuote(value string) string {
	return value + value[len(strings.TrimRight(value, `\`)):]
}

// An osLine takes values into a command line. cmd needs no preamble for that.
type osLine struct{ preamble string }

// spell returns what stands for a value after the text before.
func (*osLine) spell(before, value string) (string, error) {
	if strings.ContainsAny(value, "\"%\r\n") || strings.HasSuffix(before, "^") {
		return "", fmt.Errorf("cmd cannot be given %q safely: it has no way to quote \", %% or a line end", value)
	}
	if strings.Count(before, `"`)%2 == 1 {
		return value, nil
	}
	return `"` + beforeQuote(value) + `"`, nil
}
