package commands

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

const passnumberPrompt = "PASSNUMBER:="

func passnumberCommand() command {
	return command{
		name: "PASSNUMBER", shortest: "PAS",
		summary: "set, change or remove the pass number of your SIGMA area",
		help: `Encrypts the names and texts of your SIGMA area. Everyone who uses the area, you
included, must then give the pass number, at a prompt or in SIGMA_PASSNUMBER. It
can be any text, and a long one is safer. A lost pass number cannot be recovered.

The command asks for the present number, if there is one, and twice for the new
one. Outside the shell they come from SIGMA_PASSNUMBER and SIGMA_NEW_PASSNUMBER.
The area is rewritten, which needs room for a second copy of it.`,
		examples: []string{"PASSNUMBER", "PASSNUMBER --remove"},
		new:      func() action { return new(passnumberAction) },
	}
}

type passnumberAction struct{ remove bool }

func (a *passnumberAction) params() []param {
	return []param{{into: toggle(&a.remove), flag: "remove", help: "store the area unencrypted again"}}
}

func (a *passnumberAction) run(c *call) error {
	protected, err := c.store.Protected(c.ctx)
	if err != nil {
		return err
	}
	passnumber, outcome := "", "your SIGMA area is no longer protected"
	if !a.remove {
		if passnumber, err = c.newPassnumber(); err != nil {
			return err
		}
		outcome = "your SIGMA area is protected by the new pass number"
	} else if !protected {
		return errors.New("your SIGMA area has no pass number")
	}
	if err := c.store.SetPassnumber(c.ctx, passnumber); err != nil {
		return err
	}
	c.warn("%s", outcome)
	return nil
}

func (c *call) newPassnumber() (string, error) {
	if !c.inShell {
		if passnumber := os.Getenv("SIGMA_NEW_PASSNUMBER"); passnumber != "" {
			return passnumber, nil
		}
		return "", errors.New("set SIGMA_NEW_PASSNUMBER, or give PASSNUMBER in the shell")
	}
	first, err := c.askSecret(c.ctx, "NEW "+passnumberPrompt)
	if err != nil {
		return "", err
	}
	if first == "" {
		return "", errors.New("the pass number is empty; PASSNUMBER --remove ends the protection")
	}
	second, err := c.askSecret(c.ctx, "REPEAT "+passnumberPrompt)
	if err == nil && second != first {
		err = errors.New("the two pass numbers differ; nothing was changed")
	}
	return first, err
}

// askPassnumber answers the store when it meets a protected area.
func (s *Shell) askPassnumber(ctx context.Context, owner string) (string, error) {
	user, err := s.answerer()
	if err != nil {
		return "", err
	}
	// A pipe that relies on SIGMA_PASSNUMBER has no line for this prompt.
	if s.config.Passnumber != "" && !user.canRetry() {
		return "", nil
	}
	if user.canRetry() {
		s.warn("the SIGMA area of %s is protected", owner)
	}
	return s.askSecret(ctx, passnumberPrompt)
}

// askSecret asks the user, even during a replay, for a line that reaches no
// screen, LOG or history.
func (s *Shell) askSecret(ctx context.Context, prompt string) (secret string, err error) {
	user, err := s.answerer()
	if err != nil {
		return "", err
	}
	s.store.Release()
	if err := s.stdout.Flush(); err != nil {
		return "", err
	}
	switch user := user.(type) {
	case *keyboard:
		s.screen.Reset()
		secret, err = user.editor.ReadSecret(ctx, prompt)
	case *pipe:
		if isTerminal(s.config.Stdin) {
			return "", errors.New("the pass number would show on this terminal; leave standard error on it, or set SIGMA_PASSNUMBER")
		}
		echo := user.echo
		user.echo = nil
		secret, err = user.answer(ctx, prompt)
		if user.echo = echo; echo != nil && err == nil {
			fmt.Fprintln(echo, prompt)
		}
	default:
		err = io.EOF
	}
	if err == io.EOF {
		err = inputEnded{prompt}
	}
	return secret, err
}
