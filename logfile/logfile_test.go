package logfile_test

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"sigma/logfile"
)

func typed() (string, error) { return "typed ${1}", nil }

func Example() {
	var log logfile.Recorder
	log.Add(logfile.CommandPrompt, "LIST")
	log.Add("FILE:=", "W.2")
	fmt.Printf("%s", log.Bytes())

	p, _ := logfile.Parse("SHOW", "DO:LIST\nFILE:=${1}.txt\n", []string{"novel"})
	p.Next(logfile.CommandPrompt)
	written, _ := p.Next("FILE:=")
	fmt.Println(p.Expand(written, nil))
	// Output:
	// DO:LIST
	// FILE:=W.2
	// novel.txt <nil>
}

func TestReplay(t *testing.T) {
	text := "\uFEFF# a note\r\nSIGMA>SEARCH\r\n\r\n  a07:= x:=y \rREPORT(Y/N)?\nA:=${2}${?}${N}${\n"
	p, err := logfile.Parse("P", text, []string{"one", "${1}"})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range [][2]string{{"DO:", "SEARCH"}, {"A01:=", " x:=y "}, {"REPORT(Y/N)?", ""}, {"A02:=", "${1}typed ${1}${N}${"}} {
		written, err := p.Next(want[0])
		if got, _ := p.Expand(written, typed); err != nil || got != want[1] {
			t.Errorf("at %s: got %q, %v; want %q", want[0], got, err, want[1])
		}
	}
	if _, err := p.Next("DO:"); err != io.EOF {
		t.Errorf("at the end: %v", err)
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"DO:LIST\nW.2":       `P:2: this line has no prompt, such as DO: or FILE:= (it starts "W.2")`,
		"\n\nDO:LIST ${1}":   "P:3: there is no argument for ${1} (0 given)",
		"# x\nQUESTION:=1\n": "P:2: the procedure answers QUESTION:= but the prompt is FILE:=",
	} {
		p, err := logfile.Parse("P", text, nil)
		if err == nil {
			_, err = p.Next("FILE:=")
			err = p.Locate(err)
		}
		if err.Error() != want {
			t.Errorf("got %q, want %q", err, want)
		}
	}
}

func FuzzAnswersReplayAsGiven(f *testing.F) {
	for _, answer := range []string{"", " a ", "${1}", "${?}", "${$}{", "$${LF}", "$\n\r", "${\n}", `\${N}`, "#:="} {
		f.Add(answer)
	}
	f.Fuzz(func(t *testing.T, answer string) {
		var log logfile.Recorder
		log.Add("A01:=", answer)
		p, err := logfile.Parse("L", string(log.Bytes()), nil)
		if err != nil {
			t.Fatal(err)
		}
		written, _ := p.Next("A01:=")
		if got, err := p.Expand(written, typed); err != nil || got != answer {
			t.Errorf("%q replays as %q, %v", log.Bytes(), got, err)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("DO:LIST\r\nFILE:=${1}${99999999999999999999}\n")
	f.Add(":=\n)?")
	f.Fuzz(func(t *testing.T, text string) {
		_, err := logfile.Parse("P", text, []string{"one"})
		if located, ok := errors.AsType[*logfile.Error](err); err != nil && (!ok || located.Line < 1) {
			t.Errorf("no line in %v", err)
		}
	})
}
