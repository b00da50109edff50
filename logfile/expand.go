package logfile

import (
	"fmt"
	"strconv"
	"strings"
)

// Expand fills in the placeholders of an answer, calling ask for each ${?}.
// What is filled in is never read again. To keep each argument one value, cut
// a command into words first and expand them one by one.
func (p *Procedure) Expand(answer string, ask func() (string, error)) (string, error) {
	return p.ExpandWith(answer, ask, func(_, value string) (string, error) { return value, nil })
}

// ExpandWith is Expand for an answer in another language, such as that of a
// Unix shell. Each argument or typed value is written as spell returns it,
// given the text before it.
func (p *Procedure) ExpandWith(answer string, ask func() (string, error), spell func(before, value string) (string, error)) (string, error) {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(answer, "${")
		out.WriteString(before)
		if !found {
			return out.String(), nil
		}
		name, rest, closed := strings.Cut(after, "}")
		if !closed {
			return out.String() + "${" + after, nil
		}
		switch {
		case name == "$":
			out.WriteByte('$')
		case name == "LF":
			out.WriteByte('\n')
		case name == "CR":
			out.WriteByte('\r')
		case name == "?":
			typed, err := ask()
			if err == nil {
				typed, err = spell(out.String(), typed)
			}
			if err != nil {
				return "", err
			}
			out.WriteString(typed)
		case name != "" && withoutDigits(name) == "":
			n, err := strconv.Atoi(name)
			if err != nil || n < 1 || n > len(p.args) {
				return "", fmt.Errorf("there is no argument for ${%s} (%d given)", name, len(p.args))
			}
			value, err := spell(out.String(), p.args[n-1])
			if err != nil {
				return "", err
			}
			out.WriteString(value)
		default:
			// ${N} is a pattern: a dollar sign and a digit.
			out.WriteString("${")
			rest = after
		}
		answer = rest
	}
}
