//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"
)

// A sitting is a program on a terminal of 10 rows and 60 columns.
type sitting struct {
	screen
	cmd    *exec.Cmd
	before *term.State
}

func sit(t *testing.T, cmd *exec.Cmd, env ...string) *sitting {
	far, near, err := pty.Open()
	must(t, err)
	defer near.Close()
	must(t, pty.Setsize(far, &pty.Winsize{Rows: 10, Cols: 60}))
	s := &sitting{screen: screen{File: far, t: t}, cmd: cmd}
	s.before = s.mode()
	cmd.Env = append(append(cmd.Env, "TERM=xterm", "NO_COLOR="), env...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = near, near, near
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	must(t, cmd.Start())
	watchdog := time.AfterFunc(time.Minute, func() { cmd.Process.Kill() })
	t.Cleanup(func() { watchdog.Stop(); far.Close(); cmd.Wait() })
	return s
}

func sitInShell(t *testing.T, dir string, env ...string) *sitting {
	s := sit(t, program(t, dir), env...)
	s.await("SIGMA>")
	return s
}

func (s *sitting) mode() *term.State {
	state, err := term.GetState(int(s.Fd()))
	must(s.t, err)
	return state
}

// press types keys and returns what is shown before the reply.
func (s *sitting) press(keys, reply string) string {
	s.t.Helper()
	io.WriteString(s, keys)
	return s.await(reply)
}

// run types a line and returns what is shown between it and the reply.
func (s *sitting) run(line, reply string) string {
	s.t.Helper()
	s.press(line+"\r", "\n")
	return s.await(reply)
}

// awaitRaw waits until keys reach the program unechoed.
func (s *sitting) awaitRaw() {
	for limit := time.Now().Add(time.Minute); reflect.DeepEqual(s.mode(), s.before) && time.Now().Before(limit); {
		time.Sleep(time.Millisecond)
	}
}

func (s *sitting) awaitExit() {
	s.t.Helper()
	io.Copy(io.Discard, s)
	s.cmd.Wait()
	if !reflect.DeepEqual(s.mode(), s.before) {
		s.t.Error("the terminal was not restored")
	}
}

// withLines returns a folder with a.txt, whose lines each take two rows.
func withLines(t *testing.T) string {
	dir := t.TempDir()
	var text strings.Builder
	for i := range 500 {
		fmt.Fprintf(&text, "<%d>猫%s\n", i, strings.Repeat("あ", 30))
	}
	must(t, os.WriteFile(filepath.Join(dir, "a.txt"), []byte(text.String()), 0o666))
	return dir
}

func TestHistoryOutlivesTheShell(t *testing.T) {
	dir := withLines(t)
	s := sitInShell(t, dir)
	s.run("sea\t-c 猫 a.\t", "DO:")
	s.run("PASSNUMBER --wrong 4711", "DO:")
	s.run("", "DO:")
	must(t, s.cmd.Process.Signal(syscall.SIGTERM))
	s.awaitExit()
	if saved, _ := os.ReadFile(filepath.Join(dir, "home", "history")); string(saved) != "SEARCH -c 猫 a.txt \n" {
		t.Errorf("the history is %q", saved)
	}
	sitInShell(t, dir).press("\x1b[A", "SEARCH -c 猫 a.txt")
}

func TestPagerHoldsNobodyUp(t *testing.T) {
	dir := withLines(t)
	s := sitInShell(t, dir)
	s.run("COPY a.\t A", "DO:")
	if page := s.run("LIST A", "--More--"); !strings.Contains(page, "<4>") || strings.Contains(page, "<5>") {
		t.Errorf("the first page is %q", page)
	}
	must(t, program(t, dir, "copy", "a.txt", "OTHER").Run())
	if page := s.press(" ", "--More--"); !strings.Contains(page, "<8>") || strings.Contains(page, "<9>") {
		t.Errorf("the second page is %q", page)
	}
	if rest := s.press("q", "DO:"); strings.Contains(rest, "<") || strings.Contains(rest, "sigma:") {
		t.Errorf("after q came %q", rest)
	}
	s.run("LIST A", "--More--")
	s.press("a", "<499>")
}

func TestColorAtATerminal(t *testing.T) {
	dir := withLines(t)
	for env, want := range map[string]string{"NO_COLOR=": "<77>\x1b[1;31m猫\x1b[mあ", "NO_COLOR=1": "<77>猫あ"} {
		s := sitInShell(t, dir, env)
		s.run("SEARCH 猫 a.txt", "--More--")
		s.press("a", want)
		s.await("DO:")
		s.run("REFILE 1", "--More--")
		s.press("a", want)
	}
}

func TestCtrlCReturnsToThePrompt(t *testing.T) {
	dir := t.TempDir()
	s := sitInShell(t, dir)
	// The search never ends, so its bar must appear, however fast the machine.
	s.run("SEARCH --encoding utf-8 見つからない /dev/urandom -o out.txt --to utf-8", " MB")
	s.enter("\x03", "interrupted", "DO:")
	if left, _ := filepath.Glob(filepath.Join(dir, "*out*")); left != nil {
		t.Errorf("%v is left", left)
	}
	s.run("HELP END", "END")
}

func TestEveryWayOutRestoresTheTerminal(t *testing.T) {
	dir := withLines(t)
	for _, keys := range []string{"END\r", "\x04"} {
		s := sitInShell(t, dir)
		io.WriteString(s, keys)
		s.awaitExit()
	}
	for _, sig := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		for line, reply := range map[string]string{"": "SIGMA>", "LIST": "FILE:=", "LIST a.txt": "--More--"} {
			s := sitInShell(t, dir)
			s.run(line, reply)
			must(t, s.cmd.Process.Signal(sig))
			s.awaitExit()
		}
	}
}

func TestPassNumberLeavesNoTrace(t *testing.T) {
	dir := t.TempDir()
	s := sitInShell(t, dir)
	s.run("# earlier", "SIGMA>")
	s.run("PASSNUMBER", ":=")
	s.awaitRaw()
	shown := s.press("4711\r", ":=")
	s.awaitRaw()
	shown += s.press("\x03", "DO:") + s.press("\x1b[A\x1b[A", "# earlier")
	saved, _ := os.ReadFile(filepath.Join(dir, "home", "history"))
	if strings.Contains(shown+string(saved), "4711") {
		t.Errorf("shown %q, saved %q", shown, saved)
	}
}

func TestCtrlZ(t *testing.T) {
	// Job control needs a parent shell. This one leaves the terminal's mode alone.
	cmd := program(t, withLines(t))
	cmd.Args = []string{"sh", "-mc", `"$0"; echo stopped; read x; fg; echo stopped; read x; fg; echo ended`, cmd.Path}
	cmd.Path = "/bin/sh"
	s := sit(t, cmd)
	suspend := func(resumed string) {
		s.press("\x1a", "stopped\r\n")
		if !reflect.DeepEqual(s.mode(), s.before) {
			t.Error("the terminal was not restored")
		}
		s.press("\n", resumed)
	}
	s.await("SIGMA>")
	s.press("LIST a.txt", "LIST a.txt")
	suspend("SIGMA>LIST a.txt")
	s.run("", "--More--")
	suspend("--More--")
	s.press("q", "DO:")
	// Only the parent is waited for, so sigma must be done with its folder by then.
	s.run("END", "SIGMA>")
	s.run("END", "ended")
}
