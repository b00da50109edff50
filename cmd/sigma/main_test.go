//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
)

// TestMain lets the test binary stand in for the program, for what only a real
// process shows: signals, closed pipes and terminals.
func TestMain(m *testing.M) {
	if os.Getenv("SIGMA_TEST_AS_PROGRAM") != "" {
		main()
	}
	os.Exit(m.Run())
}

func program(t *testing.T, dir string, args ...string) *exec.Cmd {
	self, err := os.Executable()
	must(t, err)
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "SIGMA_TEST_AS_PROGRAM=1", "SIGMA_HOME="+filepath.Join(dir, "home"), "SIGMA_SHARED=")
	return cmd
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "a.txt"), bytes.Repeat([]byte("a line\n"), 200_000), 0o666))
	for _, args := range [][]string{{"list", "a.txt"}, {"search", "line", "a.txt"}, {"search", "line", "a.txt", "--format", "jsonl"}} {
		r, w, err := os.Pipe()
		must(t, err)
		r.Close()
		var stderr strings.Builder
		cmd := program(t, dir, args...)
		cmd.Stdout, cmd.Stderr = w, &stderr
		if err := cmd.Run(); err != nil || stderr.Len() > 0 {
			t.Errorf("%s: %v, %q", args, err, stderr.String())
		}
		w.Close()
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	cmd := program(t, dir, "search", "a", "-", "-o", "out.txt", "--to", "utf-8")
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	// More than even a widened pipe holds, so the command is running once this returns.
	_, err = stdin.Write(bytes.Repeat([]byte("a\n"), 1_000_000))
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	cmd.Wait()
	if left, _ := os.ReadDir(dir); cmd.ProcessState.ExitCode() != 2 || len(left) > 0 {
		t.Errorf("%v, and %v is left", cmd.ProcessState, left)
	}
}

// A screen is the far end of the program's terminal.
type screen struct {
	*os.File
	t      *testing.T
	unseen string
}

// await reads until text appears, and returns what came before it.
func (s *screen) await(text string) string {
	s.t.Helper()
	buf := make([]byte, 4096)
	for !strings.Contains(s.unseen, text) {
		n, err := s.Read(buf)
		if s.unseen += string(buf[:n]); err != nil {
			s.t.Fatalf("%v while waiting for %q after %q", err, text, s.unseen)
		}
	}
	before, after, _ := strings.Cut(s.unseen, text)
	s.unseen = after
	return before
}

// enter types keys, waits for the reply, and then for the next prompt.
func (s *screen) enter(keys, reply, prompt string) {
	s.t.Helper()
	io.WriteString(s, keys)
	s.await(reply)
	s.await(prompt)
}

func TestTerminal(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "a.txt"), []byte("猫\x1b]0;title\a"), 0o666))
	cmd := program(t, dir)
	terminal, err := pty.Start(cmd)
	must(t, err)
	defer terminal.Close()
	defer time.AfterFunc(20*time.Second, func() { cmd.Process.Kill() }).Stop()

	s := &screen{File: terminal, t: t}
	s.await("SIGMA>")
	io.WriteString(s, "#")
	if drawn := s.await("SIGMA>#"); strings.Contains(drawn, " ") {
		t.Errorf("the cursor was not right after the prompt: %q", drawn)
	}
	s.enter("\r", "\n", "SIGMA>")
	s.enter("LIST\r", "\n", "FILE:=")
	s.enter("b.txt\r", "sigma: ", "FILE:=")
	s.enter("a.txt\r", "猫␛]0;title␇\r\n", "DO:")
	s.enter("SEARCH\r", "RECORD DELIMITERS", "D01:=")
	io.WriteString(s, "「コーヒー、ｱ」\x02\x02\x02")
	s.await("「コーヒー、ｱ」\x1b[5D")
	s.enter("\x03", "interrupted", "DO:")
	s.enter("half a line\x03", "\n", "DO:")
	must(t, cmd.Process.Signal(syscall.SIGTERM))
	go io.Copy(io.Discard, terminal)
	cmd.Wait()

	log, err := program(t, dir, "list", "L").Output()
	if want := "DO:LIST\nFILE:=a.txt\n"; err != nil || string(log) != want {
		t.Errorf("the LOG is %q, %v; want %q", log, err, want)
	}
}
