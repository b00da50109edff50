package commands

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// errHelp is --help among a command's arguments.
var errHelp = errors.New("help wanted")

// parseFlags sets the flags among args, in the GNU manner, and returns the operands.
func (c *call) parseFlags(args []word) (operands []string, err error) {
	if c.command.verbatim && len(args) > 0 && args[0] != (word{text: "--help"}) && args[0] != (word{text: "--"}) {
		args = append([]word{{text: "--"}}, args...)
	}
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case !arg.isFlag():
			operands = append(operands, arg.text)
		case arg.text == "--":
			for _, arg := range args {
				operands = append(operands, arg.text)
			}
			return operands, nil
		case arg.text[1] == '-':
			args, err = c.parseLong(arg.text[2:], args)
		default:
			args, err = c.parseLetters(arg.text[1:], args)
		}
		if err != nil {
			return nil, err
		}
	}
	return operands, nil
}

// parseLong takes "name", "name=value" or "name" and the next word.
func (c *call) parseLong(arg string, next []word) (rest []word, err error) {
	typed, value, hasValue := strings.Cut(arg, "=")
	name := strings.ToLower(typed)
	if name == "help" {
		return nil, errHelp
	}
	var known []string
	for i := range c.params {
		p := &c.params[i]
		switch {
		case p.flag == "":
		case p.flag != name:
			known = append(known, "--"+p.flag)
		case hasValue:
			return next, c.setFlag(p, value)
		case p.value == "":
			return next, c.setFlag(p, "Y")
		default:
			return c.setFlagFromNext(p, next)
		}
	}
	return nil, fmt.Errorf("%s has no flag --%s%s", c.command.name, typed, didYouMean("--"+name, known, c.seeHelp()))
}

// parseLetters takes a run of switches, the last of which may be a flag with a
// value: -cF, -kWORD, -ck WORD.
func (c *call) parseLetters(letters string, next []word) (rest []word, err error) {
	for i, letter := range letters {
		p := c.paramByLetter(letter)
		switch {
		case p == nil && letter == 'h':
			return nil, errHelp
		case p == nil:
			return nil, fmt.Errorf("%s has no flag -%c; write -- before an operand that starts with -", c.command.name, letter)
		case p.value == "":
			if err := c.setFlag(p, "Y"); err != nil {
				return nil, err
			}
		case i+1 < len(letters):
			return next, c.setFlag(p, letters[i+1:])
		default:
			return c.setFlagFromNext(p, next)
		}
	}
	return next, nil
}

func (c *call) paramByLetter(letter rune) *param {
	for i := range c.params {
		if p := &c.params[i]; p.letter != 0 && letter < utf8.RuneSelf && p.letter == byte(letter) {
			return p
		}
	}
	return nil
}

// setFlagFromNext takes the next word as the value, whatever it looks like.
func (c *call) setFlagFromNext(p *param, next []word) (rest []word, err error) {
	if len(next) == 0 {
		return nil, fmt.Errorf("--%s lacks its %s", p.flag, p.value)
	}
	return next[1:], c.setFlag(p, next[0].text)
}

func (c *call) setFlag(p *param, value string) error {
	c.given[p.key()] = true
	if err := p.into.set(value); err != nil {
		return fmt.Errorf("--%s: %w", p.flag, err)
	}
	return nil
}

// setOperands deals the operands out to the params that take them.
func (c *call) setOperands(operands []string) error {
	var takers []*param
	for i := range c.params {
		if p := &c.params[i]; p.operand && !c.given[p.key()] {
			takers = append(takers, p)
		}
	}
	for i, p := range takers {
		if len(operands) == 0 && p.orStdin && !c.inShell && !c.canEdit {
			operands = []string{"-"}
		}
		n := min(len(operands), 1)
		if p.takesRest() {
			n = max(len(operands)-len(takers[i+1:]), n)
		}
		if n == 0 && p.required {
			return fmt.Errorf("%s lacks its %s: %s", c.command.name, p.value, usage(c.command.name, c.params))
		}
		for _, operand := range operands[:n] {
			c.given[p.key()] = true
			if err := p.into.set(operand); err != nil {
				return err
			}
		}
		operands = operands[n:]
	}
	if len(operands) > 0 {
		return fmt.Errorf("%q is one operand too many: %s", operands[0], usage(c.command.name, c.params))
	}
	return nil
}

func (c *call) seeHelp() string { return "; see HELP " + c.command.name }
