package commands

import (
	"io"
	"slices"
	"strings"
	"testing"

	"sigma/areas"
)

// language is every command that the language has or reserves, with the part
// that must be typed in capitals. Old LOGs depend on it: add to it, never change it.
const language = `CATenate CHEck COLlocate COMment COPy DDIrectory DELete DIRectory ECHo EDIt END
	EXPort FILter FREq GET HELp HEXdump IMPort INDex KEYIn KEYNess KWIc LISt LOAd LOOK LOOKUp MERge MOVe
	NICkname PASsnumber PLOt PROfile PURge PUT REFile REPlace RUN SAVe SEArch SERve SETMemo SETSigma
	SORt SPAce TSS UNDo`

func TestShortestFormsAreFixedAndDistinct(t *testing.T) {
	var all []command
	for name := range strings.FieldsSeq(language) {
		all = append(all, command{name: strings.ToUpper(name), shortest: strings.TrimRight(name, "abcdefghijklmnopqrstuvwxyz")})
	}
	for _, a := range all {
		for _, b := range all {
			for n := len(a.shortest); n <= len(a.name) && a.name != b.name; n++ {
				if b.isCalled(a.name[:n]) {
					t.Errorf("%s means both %s and %s", a.name[:n], a.name, b.name)
				}
			}
		}
	}
	for _, cmd := range commandTable() {
		if !slices.ContainsFunc(all, func(c command) bool { return c.name == cmd.name && c.shortest == cmd.shortest }) {
			t.Errorf("%s with the shortest form %s is not in the language", cmd.name, cmd.shortest)
		}
	}
}

func TestDeclarationsAreComplete(t *testing.T) {
	s := New(areas.Config{Stdout: io.Discard}, io.Discard)
	for _, cmd := range s.commands {
		if cmd.summary == "" || cmd.help == "" || len(cmd.examples) == 0 {
			t.Errorf("%s lacks a summary, help or an example", cmd.name)
		}
		seen := map[string]bool{"help": true, "h": true}
		for _, p := range cmd.new().params() {
			if p.help == "" || p.flag == "" && !p.operand {
				t.Errorf("%s: %s has no help, or cannot be given on a command line", cmd.name, p.key())
			}
			for _, name := range []string{p.flag, strings.Trim(string(p.letter), "\x00")} {
				if name != "" && seen[name] {
					t.Errorf("%s has the flag %s twice", cmd.name, name)
				}
				seen[name] = true
			}
		}
		for _, example := range cmd.examples {
			if err := parseExample(t, s, example); err != nil {
				t.Errorf("%s: %v", example, err)
			}
		}
	}
}

func parseExample(t *testing.T, s *Shell, line string) error {
	words, err := splitWords(line)
	if err != nil {
		return err
	}
	c, err := s.newCall(t.Context(), words)
	if err != nil {
		return err
	}
	operands, err := c.parseFlags(c.args)
	if err != nil || len(operands) == 0 {
		return err
	}
	return c.setOperands(operands)
}

type panicAction struct{}

func (panicAction) params() []param { return nil }
func (panicAction) run(*call) error { panic("a bug") }

func TestPanicBecomesAnError(t *testing.T) {
	var stderr strings.Builder
	s := New(areas.Config{Stdout: io.Discard}, &stderr)
	s.commands = []command{{name: "BUG", shortest: "BUG", new: func() action { return panicAction{} }}}
	if status := s.Main(t.Context(), []string{"bug"}); status != 2 || stderr.String() != "sigma: BUG met an internal error: a bug\n" {
		t.Errorf("status %d, message %q", status, stderr.String())
	}
}
