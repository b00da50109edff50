package commands

import (
	"fmt"
	"strings"
)

func echoCommand() command {
	return command{
		name: "ECHO", shortest: "ECH", verbatim: true,
		summary: "print a message, or show or hide replayed lines",
		help: `ECHO ON shows each line of a procedure as it is replayed, and ECHO OFF hides
them. They start shown in the shell and hidden under "sigma run". A setting made
in a procedure lasts until that procedure ends.

Anything else is printed as it stands. Quotes around the whole text are removed:
they keep leading blanks, and let ECHO "ON" print.`,
		examples: []string{"ECHO OFF", "ECHO --- cats in Soseki ---"},
		new:      func() action { return new(echoAction) },
	}
}

type echoAction struct{ words []string }

func (a *echoAction) params() []param {
	return []param{{into: texts(&a.words), operand: true, value: "TEXT", help: "ON, OFF or a message"}}
}

func (a *echoAction) run(c *call) error {
	message := strings.Join(a.words, " ")
	if isEchoSetting(message) && !c.args[0].literal {
		c.echoReplay = fold(message) == "ON"
		return nil
	}
	_, err := fmt.Fprintln(c.stdout, message)
	return err
}

func isEchoSetting(s string) bool { return fold(s) == "ON" || fold(s) == "OFF" }
