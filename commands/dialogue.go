package commands

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// inputEnded is the end of the input, or of the procedure, at a prompt.
type inputEnded struct{ prompt string }

func (e inputEnded) Error() string { return "the input ends where " + e.prompt + " needs an answer" }

// ask prompts until accept takes an answer, and records that answer. A wrong
// answer is an error unless someone at a terminal has just typed it.
func (c *call) ask(prompt string, accept func(answer string) error) error {
	written := "${?}"
	if p := c.procedure(); p != nil {
		var err error
		if written, err = p.Next(prompt); err == io.EOF {
			return inputEnded{prompt}
		} else if err != nil {
			return err
		}
	}
	for {
		answer, typed, err := c.nextAnswer(prompt, written)
		if err != nil {
			return err
		}
		if err = accept(answer); err == nil {
			c.log.Add(prompt, answer)
			return nil
		}
		if !typed || !c.user.canRetry() || c.ctx.Err() != nil {
			return err
		}
		c.report(err)
	}
}

// nextAnswer returns what a procedure has written, filled in, or else asks the user.
func (c *call) nextAnswer(prompt, written string) (answer string, typed bool, err error) {
	if c.procedure() == nil {
		if answer, err = c.askUser(c.ctx, prompt); err == io.EOF {
			err = inputEnded{prompt}
		}
		return answer, true, err
	}
	fillIn := c.fillIn
	if _, ok := c.action.(*tssAction); ok {
		fillIn = c.fillInOSLine
	}
	answer, typed, err = fillIn(c.ctx, prompt, written)
	c.filledIn = answer != written && !typed
	if err == nil && !typed {
		c.showReplayed(prompt, answer)
	}
	return answer, typed, err
}

// askAll asks the prompts of params that no flag has answered.
func (c *call) askAll(params []param) error {
	for i := range params {
		p := &params[i]
		if p.prompt == "" || c.given[p.key()] {
			continue
		}
		if p.heading != "" && c.showsPrompts() {
			fmt.Fprintln(c.stdout, p.heading)
		}
		ask := c.askOne
		if strings.Contains(p.prompt, "##") {
			ask = c.askList
		}
		if err := ask(p); err != nil {
			return err
		}
	}
	return nil
}

func (c *call) showsPrompts() bool {
	if c.procedure() != nil {
		return c.echoReplay
	}
	return c.echo || c.user.canRetry()
}

func (c *call) askOne(p *param) error {
	return c.ask(p.prompt, func(answer string) error {
		if p.firstChoice() != "" && strings.TrimSpace(answer) == "" {
			answer = p.firstChoice()
		}
		if p.into.isList() {
			p.into.clear()
		}
		return c.take(p, answer)
	})
}

// askList asks a numbered prompt until the answer is empty. Lists with the same
// prompt share their numbering.
func (c *call) askList(p *param) error {
	for taken, ended := 0, false; !ended; taken++ {
		prompt := strings.Replace(p.prompt, "##", fmt.Sprintf("%02d", c.numbered[p.prompt]+1), 1)
		err := c.ask(prompt, func(answer string) error {
			if answer == "" && c.filledIn {
				return errors.New("an empty argument would end this list")
			}
			if ended = answer == ""; !ended {
				return c.take(p, answer)
			}
			if p.required && taken == 0 {
				return fmt.Errorf("%s needs at least one %s", c.command.name, p.value)
			}
			return nil
		})
		if err != nil {
			return err
		}
		if ended {
			break
		}
		if c.numbered[p.prompt]++; p.then != nil {
			if err := p.then(c); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *call) take(p *param, answer string) error {
	if p.check != nil {
		if err := p.check(c, answer); err != nil {
			return err
		}
	}
	return p.into.set(answer)
}

// firstOfRound returns the index of the param that starts a round, or len(c.params).
func (c *call) firstOfRound() int {
	if i := slices.IndexFunc(c.params, func(p param) bool { return p.startsRound }); i >= 0 {
		return i
	}
	return len(c.params)
}

// roundFailed is an error that left nothing behind, so that a user at a
// terminal can try the round again with the earlier answers kept.
type roundFailed struct{ error }

func (e roundFailed) Unwrap() error { return e.error }

// rounds calls work once for each round of a command that repeats its last
// prompts, as SEARCH does with FILE:=. An empty first answer ends the rounds.
// If that answer was given on the command line there is one round.
func (c *call) rounds(work func() error) error {
	if !c.dialogue {
		return work()
	}
	round := c.params[c.firstOfRound():]
	once := c.given[round[0].key()]
	for {
		mark := c.log.Len()
		if !once {
			if more, err := c.askToGoOn(&round[0]); !more {
				return err
			}
		}
		err := c.askAll(round[1:])
		if err == nil {
			err = work()
			c.showWarnings()
		}
		_, again := errors.AsType[roundFailed](err)
		if again && !once && c.procedure() == nil && c.user.canRetry() && c.ctx.Err() == nil {
			c.report(err)
			c.log.Truncate(mark)
		} else if err != nil || once {
			return err
		}
	}
}

func (c *call) askToGoOn(p *param) (more bool, err error) {
	err = c.ask(p.prompt, func(answer string) error {
		if more = strings.TrimSpace(answer) != ""; !more {
			return nil
		}
		if p.into.isList() {
			p.into.clear()
		}
		return c.take(p, answer)
	})
	if _, ended := errors.AsType[inputEnded](err); ended {
		// The rounds so far are done, and the end of the input is END.
		c.log.Add(p.prompt, "")
		return false, nil
	}
	return more && err == nil, err
}
