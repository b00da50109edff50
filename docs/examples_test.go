package docs_test

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"sigma/areas"
	"sigma/commands"
)

var update = flag.Bool("update", false, "rewrite commands.md, and the output of the examples")

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	stepStart    = regexp.MustCompile(`(?m)^\$ `)
	hereDocument = regexp.MustCompile(`^cat > (\S+) <<'EOF'$`)
	shellWord    = regexp.MustCompile(`(?:'[^']*'|"[^"]*"|[^\s'"])+`)
	quoted       = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
	prompt       = regexp.MustCompile(`(?m)^(?:SIGMA>|DO:|[A-Z][A-Z0-9 -]*(?::=|\([YN/]+\)\?))(.*)\n`)
	// varying matches what differs from run to run: CPU times and dates.
	varying = regexp.MustCompile(`(?m)^ CPU .*|\d{4}-\d\d-\d\d[ T]\d\d:\d\d\S*`)
)

// TestExamples runs every console block of every page. A page starts with an
// empty database, in a copy of the sample texts. architecture.md has the syntax.
func TestExamples(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	for _, name := range pages {
		t.Run(name, func(t *testing.T) {
			path, _ := filepath.Abs(name)
			page := readPage(t, path)
			enterSandbox(t)
			played := consoleBlock.ReplaceAllStringFunc(page, func(block string) string {
				return "```console\n" + playBlock(t, consoleBlock.FindStringSubmatch(block)[1]) + "```"
			})
			if *update && played != page {
				write(t, path, played)
			}
		})
	}
}

func enterSandbox(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../testdata/samples")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	t.Setenv("SIGMA_HOME", t.TempDir())
	t.Setenv("SIGMA_SHARED", "")
	t.Setenv("SIGMA_USER", "ANNA")
	t.Setenv("SIGMA_PASSNUMBER", "")
}

// playBlock runs the steps of a block, and returns it with their true output.
func playBlock(t *testing.T, block string) string {
	steps := stepStart.Split(block, -1)
	if steps[0] != "" {
		t.Fatalf("a console block must start with \"$ \":\n%s", block)
	}
	var played strings.Builder
	for _, step := range steps[1:] {
		line, want, _ := strings.Cut(step, "\n")
		got := playStep(t, line, want)
		if varying.ReplaceAllString(got, "") == varying.ReplaceAllString(want, "") {
			got = want
		} else if !*update {
			t.Errorf("$ %s\nprinted\n%s\nwant\n%s\nIf the page is wrong, run: go test ./docs -update", line, got, want)
		}
		fmt.Fprintf(&played, "$ %s\n%s", line, got)
	}
	return played.String()
}

func playStep(t *testing.T, line, body string) string {
	if m := hereDocument.FindStringSubmatch(line); m != nil {
		write(t, m[1], strings.TrimSuffix(body, "EOF\n"))
		return body
	}
	words := shellWord.FindAllString(line, -1)
	for i := range words {
		words[i] = quoted.ReplaceAllString(words[i], "$1$2")
	}
	for ; len(words) > 0 && strings.Contains(words[0], "="); words = words[1:] {
		name, value, _ := strings.Cut(words[0], "=")
		defer t.Setenv(name, os.Getenv(name))
		t.Setenv(name, value)
	}
	switch {
	case len(words) == 2 && words[0] == "cat":
		return read(t, words[1])
	case len(words) == 0 || words[0] != "sigma":
		t.Fatalf("$ %s\ncannot be run; a block that is only for show is marked sh", line)
	}
	args := words[1:]
	if len(args) == 0 {
		args = []string{"--echo"}
	}
	user := &typist{script: prompt.FindAllStringSubmatch(body, -1)}
	config := areas.ConfigFromEnv()
	config.Stdin, config.Stdout = user, user
	commands.New(config, user).Main(t.Context(), args)
	return user.screen.String()
}

// A typist watches the screen and types the page's answers. Counting the prompts
// on the screen skips those that sigma prints by itself, as in a replay.
type typist struct {
	script [][]string // each prompt line of the page, and its answer
	mu     sync.Mutex
	screen strings.Builder
	typed  int // how much of the script has been used
}

func (u *typist) Write(p []byte) (int, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.screen.Write(p)
}

func (u *typist) Read(p []byte) (int, error) {
	u.mu.Lock()
	defer u.mu.Unlock()
	next := max(u.typed, len(prompt.FindAllString(u.screen.String(), -1)))
	if next >= len(u.script) {
		return 0, io.EOF
	}
	u.typed = next + 1
	return copy(p, u.script[next][1]+"\n"), nil
}

func TestReferenceIsCurrent(t *testing.T) {
	want := sigma(t, "--markdown")
	if *update {
		write(t, "commands.md", want)
	} else if readPage(t, "commands.md") != want {
		t.Error("commands.md is stale; run: go test ./docs -update")
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	link := regexp.MustCompile(`\]\(([\w./-]+)[#)]`)
	for _, page := range append(pages, "../README.md") {
		for _, m := range link.FindAllStringSubmatch(read(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

// readPage undoes the line ends of a checkout on Windows.
func readPage(t *testing.T, path string) string {
	return strings.ReplaceAll(read(t, path), "\r\n", "\n")
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
