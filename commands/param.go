package commands

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A param is one thing that a command can be told: by a flag, by an operand, at
// a prompt, or in several of these ways.
type param struct {
	into  target
	value string // what HELP calls the value, such as FILE; "" for a switch
	help  string

	flag   string // without the dashes
	letter byte   // the flag's short form, if any
	// insteadOf names the flag that this one is another way to give.
	insteadOf string

	// Operands are dealt out in order. One that was given as a flag gets none.
	// A list gets all that the later ones leave, or one if it is also a flag.
	operand  bool
	required bool
	// orStdin makes a missing operand mean "-", as for grep, where sigma is one
	// command of a pipeline.
	orStdin bool

	// A command without operands asks each prompt that no flag has answered.
	// LOGs depend on the prompts: a new option must be a flag alone.
	prompt  string // in a list's prompt, ## is the number; an empty answer ends the list
	heading string // shown once, above the prompt
	// check vets an answer on the spot, so that it can be asked for again.
	// Flags and operands do not pass through it, for it may depend on later flags.
	check func(c *call, answer string) error
	// then asks whatever goes with each answer to a list's prompt.
	then func(c *call) error
	// startsRound makes this prompt and those after it repeat: see call.rounds.
	startsRound bool
}

// A target parses a value and stores it in a field of an action. Where the
// prompt is for a single value, an empty answer is passed on to set.
type target struct {
	set     func(value string) error
	clear   func()   // lists only: empties the list
	isFile  bool     // Tab offers the names of files
	choices []string // the values allowed, if they are few
}

func (t target) isList() bool { return t.clear != nil }

// text stores a value as it is, blanks and all.
func text(field *string) target {
	return target{set: func(value string) error { *field = value; return nil }}
}

// texts collects values as they are.
func texts(field *[]string) target {
	return target{
		set:   func(value string) error { *field = append(*field, value); return nil },
		clear: func() { *field = nil },
	}
}

// toggle is a switch: a flag without a value, or a (Y/N) prompt.
func toggle(field *bool) target {
	return target{set: func(value string) error {
		switch fold(strings.TrimSpace(value)) {
		case "Y", "YES":
			*field = true
		case "N", "NO":
			*field = false
		default:
			return errors.New("the answer is Y or N")
		}
		return nil
	}}
}

// choice takes one of the given lower-case words, typed in any case.
func choice[T ~string](field *T, choices []string) target {
	return target{choices: choices, set: func(value string) error {
		chosen := strings.ToLower(fold(strings.TrimSpace(value)))
		if !slices.Contains(choices, chosen) {
			return fmt.Errorf("%q is not one of %s", value, strings.Join(choices, ", "))
		}
		*field = T(chosen)
		return nil
	}}
}

// key identifies what the param sets, however it was given.
func (p *param) key() string {
	switch {
	case p.insteadOf != "":
		return p.insteadOf
	case p.flag != "":
		return p.flag
	}
	return p.value
}

// takesRest reports whether the param takes any number of operands.
func (p *param) takesRest() bool { return p.into.isList() && p.flag == "" }

// firstChoice returns Y for a prompt such as REPORT(Y/N)?, and "" if it offers none.
func (p *param) firstChoice() string {
	_, choices, _ := strings.Cut(p.prompt, "(")
	first, _, _ := strings.Cut(choices, "/")
	return first
}
