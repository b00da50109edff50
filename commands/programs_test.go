//go:build !windows

package commands

import (
	"os"
	"strings"
	"testing"
	"time"
)

func TestTSSGetsEachArgumentAsOneValue(t *testing.T) {
	s := newSandbox(t)
	s.write("p.log", `DO:TSS printf '[%s]' ${1} "<${1}>" '<${1}>' "$(printf %s ${1})"`+"\nDO:TSS\nCOMMAND:=printf '[%s]' ${1}\n")
	for _, value := range []string{"", "a  b", "it's", `"; echo no; "`, "$(echo no)", "`echo no`", "*", "a\nb", `\`, "${1}"} {
		want := strings.ReplaceAll("[V][<V>][<V>][V][V]", "V", value)
		s.prints(want, "run", "--allow-tss", "p.log", value)
		// The LOG has the values filled in, and must mean the same.
		s.oneCommand(`.p.log "`+strings.ReplaceAll(value, `"`, `""`)+"\"\n", "--allow-tss")
		if !strings.Contains(value, "\n") {
			s.prints(want, "run", "--allow-tss", "L")
		}
	}
	s.prints("[a b][-c]", "tss", "printf", "[%s]", "a b", "-c")
}

func TestEdit(t *testing.T) {
	s := newSandbox(t)
	s.oneCommand("old\n", "COPY", "-", "NOTE")
	s.prints("", "COMMENT", "NOTE", "mine")

	t.Setenv("VISUAL", "true")
	s.prints("", "EDIT", "NOTE")
	s.write("fails.sh", `echo new >"$1"; exit 1`)
	t.Setenv("VISUAL", "sh fails.sh")
	if _, status := s.oneCommand("", "EDIT", "NOTE"); status != 2 {
		t.Errorf("a failed editor gave status %d", status)
	}
	s.prints("", "DIR", "B")

	t.Setenv("VISUAL", "echo new >>")
	s.write("p.log", "DO:EDIT NOTE\n")
	s.prints("sigma: p.log:1: EDIT in a procedure needs your yes, or --allow-tss\n", "run", "p.log")
	s.prints("", "EDIT", "NOTE")
	s.prints("", "EDIT", "FRESH")
	s.prints("old\nnew\nold\nnew\n", "LIST", "NOTE", "B", "FRESH")
	s.prints("mine\n", "COMMENT", "NOTE")
}

func TestEditKeepsBothVersionsOfAFileChangedMeanwhile(t *testing.T) {
	s := newSandbox(t)
	s.oneCommand("old\n", "COPY", "-", "NOTE")
	s.write("waits.sh", `echo mine >"$1"; touch open; while [ -e open ]; do sleep 0.05; done`)
	t.Setenv("VISUAL", "sh waits.sh")
	done := make(chan string, 1)
	go func() {
		output, _ := s.oneCommand("", "EDIT", "NOTE")
		done <- output
	}()
	for _, err := os.Stat("open"); err != nil && len(done) == 0; _, err = os.Stat("open") {
		time.Sleep(10 * time.Millisecond)
	}
	s.oneCommand("theirs\n", "COPY", "-", "NOTE")
	os.Remove("open")
	if output := <-done; !strings.Contains(output, "your version is now W") {
		t.Errorf("EDIT printed %q", output)
	}
	s.prints("theirs\nmine\nold\n", "LIST", "NOTE", "W", "B")
}
