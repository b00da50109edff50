package commands

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

func tssCommand() command {
	return command{
		name: "TSS", shortest: "TSS", verbatim: true,
		summary: "run a command of the operating system",
		help: `The rest of the line goes to sh, or to cmd on Windows. TSS fails if that does.

In a procedure, TSS shows the line and asks first, unless the procedure was
started with --allow-tss. An argument such as ${1} arrives as one value,
whatever it holds and whether or not it stands in quotes.`,
		examples: []string{"TSS ls -l", "TSS wc -l *.txt | sort -n"},
		new:      func() action { return new(tssAction) },
	}
}

type tssAction struct{ words []string }

func (a *tssAction) params() []param {
	return []param{{into: texts(&a.words), operand: true, required: true, value: "COMMAND", help: "a command line", prompt: "COMMAND:="}}
}

func (a *tssAction) run(c *call) error {
	line := a.words[0]
	if len(a.words) > 1 {
		// The caller's own shell has cut these apart, and they must stay as they are.
		quoted := make([]string, len(a.words))
		for i, w := range a.words {
			quoted[i] = quoteForOS(w)
		}
		line = strings.Join(quoted, " ")
	}
	if strings.TrimSpace(line) == "" {
		return nil
	}
	if err := c.getConsent(line); err != nil {
		return err
	}
	if err := c.runProgram(c.ctx, line); err != nil {
		return fmt.Errorf("TSS: %w", err)
	}
	return nil
}

// getConsent stands between a procedure, which may be anyone's, and the
// operating system. The answer is never taken from a procedure nor logged.
func (c *call) getConsent(line string) error {
	if c.procedure() == nil || c.allowTSS {
		return nil
	}
	refusal := fmt.Errorf("%s in a procedure needs your yes, or --allow-tss", c.command.name)
	if c.user == nil && !c.canEdit {
		return refusal
	}
	c.warn("the procedure wants to run %q", line)
	answer, err := c.askUser(c.ctx, "ALLOW(N/Y)?")
	if err != nil && err != io.EOF {
		return err
	}
	var allowed bool
	if toggle(&allowed).set(answer) != nil || !allowed {
		return refusal
	}
	return nil
}

// runProgram gives a line to the operating system's shell, with no lock held.
func (c *call) runProgram(ctx context.Context, line string) error {
	c.store.Release()
	if err := c.stdout.Flush(); err != nil {
		return err
	}
	program := osShell(ctx, line)
	program.Stdout, program.Stderr = c.config.Stdout, c.stderr
	if c.canEdit {
		program.Stderr = os.Stderr // editors want the terminal itself
	}
	// A pipe of answers is not the program's to read.
	if stdin, ok := c.config.Stdin.(*os.File); ok && (c.user == nil || isTerminal(stdin)) {
		program.Stdin = stdin
	}
	program.WaitDelay = 100 * time.Millisecond // a child left in the background may hold our pipes
	err := program.Run()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}

// fillInOSLine is fillIn for a line that the operating system's shell will read.
func (s *Shell) fillInOSLine(ctx context.Context, prompt, written string) (text string, asked bool, err error) {
	var line osLine
	text, err = s.procedure().ExpandWith(written, s.asker(ctx, prompt, &asked), line.spell)
	return line.preamble + text, asked, err
}
