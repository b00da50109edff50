package commands

import (
	"fmt"
	"strings"
	"testing"
)

// parseSample parses args for a command shaped like SEARCH, and says what was set.
func parseSample(args []string) string {
	var keys, files []string
	var count, fixed bool
	var out string
	c := &call{command: &command{name: "TRY"}, given: map[string]bool{}, params: []param{
		{into: texts(&keys), flag: "keyword", letter: 'k', value: "KEY", operand: true, required: true},
		{into: texts(&files), value: "FILE", operand: true, required: true},
		{into: toggle(&count), flag: "count", letter: 'c'},
		{into: toggle(&fixed), flag: "fixed", letter: 'F'},
		{into: text(&out), flag: "output", letter: 'o', value: "FILE"},
	}}
	words := make([]word, len(args))
	for i, arg := range args {
		words[i].text = arg
	}
	operands, err := c.parseFlags(words)
	if err == nil {
		err = c.setOperands(operands)
	}
	if err != nil {
		return err.Error()
	}
	return fmt.Sprintf("%q %q %t %t %q", keys, files, count, fixed, out)
}

func TestFlags(t *testing.T) {
	for args, want := range map[string]string{
		"a b c":                  `["a"] ["b" "c"] false false ""`,
		"a b -cF":                `["a"] ["b"] true true ""`,
		"-k -x -k  -ck-- -":      `["-x" "" "--"] ["-"] true false ""`,
		"--keyword= --COUNT=n f": `[""] ["f"] false false ""`,
		"-o - -- -c --help":      `["-c"] ["--help"] false false "-"`,
		"a b -k":                 "--keyword lacks its KEY",
		"a":                      "TRY lacks its FILE: TRY [FLAGS] [KEY] FILE...",
		"--cuont":                "TRY has no flag --cuont; did you mean --count?",
		"--count=3":              "--count: the answer is Y or N",
		"-猫":                     "TRY has no flag -猫; write -- before an operand that starts with -",
	} {
		if got := parseSample(strings.Split(args, " ")); got != want {
			t.Errorf("%s:\n got %s\nwant %s", args, got, want)
		}
	}
}

func FuzzFlags(f *testing.F) {
	f.Add("-ck a --output= -- -\xff")
	f.Fuzz(func(t *testing.T, args string) { parseSample(strings.Split(args, " ")) })
}
