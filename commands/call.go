package commands

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
)

// A call is one command being carried out. It is what an action has to work with.
type call struct {
	*Shell
	ctx     context.Context // ends at Ctrl-C
	command *command
	action  action
	params  []param
	args    []word

	inShell  bool            // typed or replayed, not the program's arguments
	dialogue bool            // the parameters come from prompts
	given    map[string]bool // by param.key: set by a flag or an operand
	numbered map[string]int  // by prompt: how many answers it has had
	warned   map[string]bool // the files whose invalid bytes have had their warning
	warnings []string        // held back, so that they do not land inside a line of the results
	temps    []*os.File
	failed   bool
	filledIn bool // the last answer came through a procedure's placeholder
}

// newCall finds the command that the words name.
func (s *Shell) newCall(ctx context.Context, words []word) (*call, error) {
	name, args := words[0].text, words[1:]
	if procedure, ok := cutDot(name); ok {
		name, args = "RUN", slices.Insert(slices.Clone(args), 0, word{text: "--"}, word{text: procedure})
	}
	cmd, err := s.findCommand(name)
	if err != nil {
		return nil, err
	}
	action := cmd.new()
	return &call{
		Shell: s, ctx: ctx, command: cmd, action: action, params: action.params(), args: args,
		given: map[string]bool{}, numbered: map[string]int{}, warned: map[string]bool{},
	}, nil
}

// cutDot returns the NAME of .NAME, which is short for RUN NAME.
func cutDot(s string) (name string, ok bool) {
	if name, ok = strings.CutPrefix(s, "."); !ok {
		name, ok = strings.CutPrefix(s, "．")
	}
	return name, ok && name != ""
}

// perform gathers the parameters and runs the action.
func (c *call) perform() (err error) {
	defer func() {
		// A bug in one command must not cost the user the whole dialogue.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%s met an internal error: %v", c.command.name, cause)
		}
		c.screen.EndProgress()
		c.store.Release()
		c.removeTemps()
		c.showWarnings()
	}()

	operands, err := c.parseFlags(c.args)
	if err == errHelp {
		writeCommandPage(c.stdout, c.command)
		return nil
	}
	if err != nil {
		return err
	}
	if p, ok := c.action.(preparer); ok {
		if err := p.prepare(c); err != nil {
			return err
		}
	}
	c.dialogue = c.inShell && len(operands) == 0 &&
		slices.ContainsFunc(c.params, func(p param) bool { return p.prompt != "" })
	if c.dialogue {
		err = c.askAll(c.params[:c.firstOfRound()])
	} else {
		err = c.setOperands(operands)
	}
	if err != nil {
		return err
	}

	err = c.action.run(c)
	c.keepIndexes()
	if err != nil && err != errNothingFound {
		return err
	}
	if c.failed {
		return errReported
	}
	if flushErr := c.stdout.Flush(); flushErr != nil {
		return flushErr
	}
	return err
}

// fail reports an error with one file. The command goes on with the others,
// and fails when it ends.
func (c *call) fail(err error) {
	c.failed = true
	c.report(err)
}

func (c *call) showWarnings() {
	for _, warning := range c.warnings {
		c.warn("%s", warning)
	}
	c.warnings = nil
}

// tempFile returns an empty file that is removed when the command ends.
func (c *call) tempFile() (*os.File, error) {
	f, err := os.CreateTemp("", "sigma-")
	if err == nil {
		c.temps = append(c.temps, f)
	}
	return f, err
}

func (c *call) removeTemps() {
	for _, f := range c.temps {
		f.Close()
		os.Remove(f.Name())
	}
}
