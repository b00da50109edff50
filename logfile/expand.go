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
			if err != nil {
				return "", err
			}
			out.WriteString(typed)
		case name != "" && withoutDigits(name) == "":
			n, err := strconv.Atoi(name)
			if err != nil || n < 1 || n > len(p.args) {
				return "", fmt.Errorf("there is no argument for ${%s} (%d given)", name, len(p.args))
			}
			out.WriteString(p.args[n-1])
		default:
			// ${N} is a pattern: a dollar sign and a digit.
			out.WriteString("${")
			rest = after
		}
		answer = rest
	}
}
