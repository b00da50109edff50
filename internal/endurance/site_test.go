package endurance

import (
	"bufio"
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var seed = flag.Uint64("seed", 1, "the seed of all random choices")

// hung is when a process is given up. It tells a hang from a slow machine and
// is no measure of speed.
const hung = time.Minute

var program string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "sigma-endurance")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(folder)
	program = filepath.Join(folder, "sigma.exe") // Windows needs the suffix
	if out, err := exec.Command("go", "build", "-o", program, "sigma/cmd/sigma").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("building sigma: %v\n%s", err, out))
	}
	m.Run()
}

// A site is a folder with one user's areas, and the working folder of sigma.
type site struct {
	*testing.T
	folder string
	env    []string
	random *rand.Rand
}

func newSite(t *testing.T) *site {
	return &site{T: t, folder: t.TempDir(), random: rand.New(rand.NewPCG(*seed, 0))}
}

func (s *site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *site) path(name string) string { return filepath.Join(s.folder, name) }

func (s *site) write(name, content string) {
	s.Helper()
	s.must(os.MkdirAll(filepath.Dir(s.path(name)), 0o777))
	s.must(os.WriteFile(s.path(name), []byte(content), 0o666))
}

func (s *site) read(name string) string {
	s.Helper()
	content, err := os.ReadFile(s.path(name))
	s.must(err)
	return string(content)
}

// text makes about size bytes in which every line tells where it belongs.
func text(label string, size int) string {
	var b strings.Builder
	for i := 0; b.Len() < size; i++ {
		fmt.Fprintf(&b, "%s %d 雨の日は図書館で古い地図を読む。\n", label, i)
	}
	return b.String()
}

func (s *site) command(args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(s.Context(), hung)
	s.Cleanup(cancel)
	c := exec.CommandContext(ctx, program, args...)
	c.Dir = s.folder
	c.Env = append(os.Environ(), "SIGMA_HOME="+s.path("home"), "SIGMA_SHARED="+s.path("shared"), "SIGMA_USER=ANNA", "SIGMA_PASSNUMBER=")
	c.Env = append(c.Env, s.env...)
	return c
}

type result struct {
	out, messages string
	failed        bool
}

// finish runs a command, which may fail but may not crash or hang.
func (s *site) finish(c *exec.Cmd) result {
	s.Helper()
	var out, messages bytes.Buffer
	c.Stdout, c.Stderr = &out, &messages
	err := c.Run()
	if c.ProcessState.ExitCode() < 0 || strings.Contains(messages.String(), "goroutine ") {
		s.Errorf("%v crashed or hung: %v\n%.2000s", c.Args[1:], err, &messages)
	}
	return result{out.String(), messages.String(), err != nil}
}

func (s *site) try(args ...string) result {
	s.Helper()
	return s.finish(s.command(args...))
}

// run returns the output of a command that must succeed.
func (s *site) run(args ...string) string {
	s.Helper()
	r := s.try(args...)
	if r.failed {
		s.Fatalf("%v: %s", args, r.messages)
	}
	return r.out
}

// script gives lines to a shell.
func (s *site) script(lines ...string) result {
	s.Helper()
	c := s.command()
	c.Stdin = strings.NewReader(strings.Join(lines, "\n") + "\n")
	return s.finish(c)
}

func (s *site) expect(name, want string) {
	s.Helper()
	if got := s.run("copy", name, "-"); got != want {
		s.Fatalf("%s holds %d bytes %.40q, want %d bytes %.40q", name, len(got), got, len(want), want)
	}
}

// leftovers lists the temporary files below the site.
func (s *site) leftovers() (paths []string) {
	s.must(filepath.WalkDir(s.folder, func(path string, _ os.DirEntry, err error) error {
		if strings.HasSuffix(path, ".sigma-draft") || strings.Contains(filepath.Base(path), ".writing-") {
			paths = append(paths, path)
		}
		return err
	}))
	return paths
}

// A shell is a running sigma that is given one command at a time.
type shell struct {
	*site
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

func (s *site) startShell() *shell {
	s.write("done.txt", "done\n")
	c := s.command()
	in, err := c.StdinPipe()
	s.must(err)
	out, err := c.StdoutPipe()
	s.must(err)
	s.must(c.Start())
	sh := &shell{s, c, in, bufio.NewReader(out)}
	s.Cleanup(sh.kill)
	return sh
}

// do reports whether the shell got to the end of a command and back to its prompt.
func (sh *shell) do(line string) bool {
	if _, err := fmt.Fprintf(sh.in, "%s\nLIST done.txt\n", line); err != nil {
		return false
	}
	for {
		if reply, err := sh.out.ReadString('\n'); err != nil || reply == "done\n" {
			return err == nil
		}
	}
}

func (sh *shell) kill() {
	_ = sh.process.Process.Kill()
	_ = sh.process.Wait()
}

func (s *site) reseed(round int) { s.random = rand.New(rand.NewPCG(*seed, uint64(round))) }
