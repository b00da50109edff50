package commands

import (
	"bufio"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"sigma/areas"
	"sigma/charset"
)

var update = flag.Bool("update", false, "rewrite the transcripts with what the shell prints now")

// TestTranscripts plays the files of testdata/transcripts, each in a fresh folder
// with a fresh database. In a transcript, unindented lines are commentary. An
// indented block is a sequence of steps, each followed by what it prints:
//
//	$ sigma ARG...          the one-command form, quoted as in the shell
//	$ sigma                 the shell at a terminal: what follows a prompt is typed
//	$ sigma --echo          likewise, but from a pipe
//	$ write NAME ENCODING   makes a file of the lines that follow
//	$ show NAME ENCODING    prints a file, which must be in that encoding
//
// A status other than 0 is shown as "[status N]".
func TestTranscripts(t *testing.T) {
	paths, err := filepath.Glob("../testdata/transcripts/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatal("no transcripts", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			path, _ := filepath.Abs(path)
			want, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			got := newSandbox(t).play(string(want))
			if *update {
				if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
					t.Fatal(err)
				}
				return
			}
			gotLines, wantLines := strings.Split(got+"(end)", "\n"), strings.Split(string(want)+"(end)", "\n")
			for i := range min(len(gotLines), len(wantLines)) {
				if gotLines[i] != wantLines[i] {
					t.Fatalf("line %d:\n got %s\nwant %s", i+1, gotLines[i], wantLines[i])
				}
			}
		})
	}
}

// A sandbox is an empty working folder and an empty database.
type sandbox struct {
	t      *testing.T
	config areas.Config
}

func newSandbox(t *testing.T) *sandbox {
	t.Chdir(t.TempDir())
	home := t.TempDir()
	return &sandbox{t, areas.Config{Home: home, Shared: filepath.Join(home, "shared"), User: "ANNA"}}
}

func (s *sandbox) write(name, text string) {
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		s.t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		s.t.Fatal(err)
	}
}

func (s *sandbox) play(transcript string) string {
	var out strings.Builder
	lines := strings.Split(strings.TrimSuffix(transcript, "\n"), "\n")
	for i := 0; i < len(lines); {
		out.WriteString(lines[i] + "\n")
		step, isStep := strings.CutPrefix(lines[i], "\t$ ")
		if i++; !isStep {
			continue
		}
		var body []string
		for ; i < len(lines) && strings.HasPrefix(lines[i], "\t") && !strings.HasPrefix(lines[i], "\t$ "); i++ {
			body = append(body, lines[i][1:])
		}
		for line := range strings.Lines(s.step(step, body)) {
			out.WriteString("\t" + strings.TrimSuffix(line, "\n") + "\n")
		}
	}
	return out.String()
}

func (s *sandbox) step(line string, body []string) string {
	words, err := splitWords(line)
	if err != nil {
		s.t.Fatal(err)
	}
	switch args := wordTexts(words); args[0] {
	case "sigma":
		return s.sigma(args[1:], body)
	case "write":
		text := strings.Join(body, "\n") + "\n"
		s.write(args[1], s.convert(text, "utf-8", args[2]))
		return text
	case "show":
		data, err := os.ReadFile(args[1])
		if err != nil {
			return "(no such file)"
		}
		return s.convert(string(data), args[2], "utf-8")
	}
	s.t.Fatalf("unknown step: %s", line)
	return ""
}

func (s *sandbox) convert(text, from, to string) string {
	source, err1 := charset.Lookup(from)
	target, err2 := charset.Lookup(to)
	if err1 != nil || err2 != nil {
		s.t.Fatal(err1, err2)
	}
	var out strings.Builder
	converter := charset.NewConverter(&out, source, target)
	converter.Write([]byte(text))
	if err := converter.Close(); err != nil {
		s.t.Fatal(err)
	}
	return out.String()
}

// sigma runs the program. The answers are what the old transcript has after its
// prompts, so a prompt that is only printed (by LIST L, say) is marked with "| ".
func (s *sandbox) sigma(args, body []string) string {
	prompt := regexp.MustCompile(`^(SIGMA>|DO:|[A-Z][A-Z0-9 -]*(:=|\([YN/]+\)\?))`)
	var answers strings.Builder
	for _, line := range body {
		if p := prompt.FindString(line); p != "" {
			answers.WriteString(line[len(p):] + "\n")
		}
	}

	const typed = "\x01"
	var screen strings.Builder
	config := s.config
	config.Stdin, config.Stdout = strings.NewReader(""), &screen
	shell := New(config, &screen)
	shell.user = &pipe{
		Reader: bufio.NewReader(strings.NewReader(answers.String())),
		echo:   marked{shell.stdout, typed},
		byHand: len(args) == 0,
	}
	if status := shell.Main(s.t.Context(), args); status != 0 {
		fmt.Fprintf(&screen, "[status %d]\n", status)
	}

	cpu := regexp.MustCompile(`^( CPU \S+ +=).*`)
	var out strings.Builder
	for line := range strings.Lines(screen.String()) {
		if prompt.MatchString(line) {
			out.WriteString("| ")
		}
		out.WriteString(cpu.ReplaceAllString(strings.Replace(line, typed, "", 1), "$1 ..."))
	}
	return out.String()
}

// marked puts a mark before each write.
type marked struct {
	w    *bufio.Writer
	mark string
}

func (m marked) Write(p []byte) (int, error) {
	m.w.WriteString(m.mark)
	return m.w.Write(p)
}
