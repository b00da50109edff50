package commands

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"sigma/areas"
)

// oneCommand runs the one-command form, and returns all that it prints.
func (s *sandbox) oneCommand(stdin string, args ...string) (output string, status int) {
	var screen strings.Builder
	config := s.config
	config.Stdin, config.Stdout = strings.NewReader(stdin), &screen
	status = New(config, &screen).Main(s.t.Context(), args)
	return screen.String(), status
}

func (s *sandbox) prints(want string, args ...string) {
	s.t.Helper()
	if got, _ := s.oneCommand("", args...); got != want {
		s.t.Fatalf("%q printed\n%s\nwant\n%s", args, got, want)
	}
}

// A zoneModel is the MEMO area in memory. Its stacks have the top first.
type zoneModel struct {
	depth        int
	named        map[string]string
	work, backup []string
}

func (m *zoneModel) retire(text string) { m.backup = slices.Insert(m.backup, 0, text) }

func (m *zoneModel) push(text string) {
	if m.work = slices.Insert(m.work, 0, text); len(m.work) > m.depth {
		m.retire(m.work[m.depth])
		m.work = m.work[:m.depth]
	}
}

func (m *zoneModel) set(name, text string) {
	if old, ok := m.named[name]; ok {
		m.retire(old)
	}
	m.named[name] = text
}

// apply does what a command over the names a and b should, and returns its
// arguments and whether it succeeds.
func (m *zoneModel) apply(command, a, b, typed string) (args []string, ok bool) {
	text, found := m.named[a]
	other, taken := m.named[b]
	args = []string{command, a}
	switch command {
	case "KEYIN":
		m.push(typed)
		return args[:1], true
	case "PUT", "SAVE":
		if len(m.work) == 0 {
			return args, false
		}
		if m.set(a, m.work[0]); command == "PUT" {
			m.work = m.work[1:]
		}
		return args, true
	case "COPY", "MOVE", "NICKNAME":
		args = append(args, b)
	case "CATENATE":
		args = append(args, b, "-o", "")
	}
	switch {
	case !found, command == "NICKNAME" && taken, command == "CATENATE" && !taken:
		return args, false
	case command == "CATENATE":
		m.push(text + other)
	case command == "GET", command == "LOAD" && len(m.work) == 0:
		m.push(text)
	case command == "LOAD":
		m.retire(m.work[0])
		m.work[0] = text
	case command == "DELETE":
		delete(m.named, a)
		m.retire(text)
	case command == "MOVE":
		delete(m.named, a)
		m.set(b, text)
	default:
		m.set(b, text)
	}
	return args, true
}

func TestRandomCommandsAgreeWithTheModel(t *testing.T) {
	commands := strings.Fields("KEYIN KEYIN PUT PUT SAVE GET LOAD COPY MOVE NICKNAME CATENATE DELETE")
	for seed := range uint64(3) {
		s, random := newSandbox(t), rand.New(rand.NewPCG(seed, 1))
		store := areas.New(s.config)
		settings, err := store.Settings(t.Context())
		if store.Release(); err != nil {
			t.Fatal(err)
		}
		m := zoneModel{depth: settings.WorkDepth, named: map[string]string{}}
		for step := range 150 {
			name := func() string { return fmt.Sprint("F", random.IntN(4)) }
			typed := fmt.Sprintln("text", step)
			args, ok := m.apply(commands[random.IntN(len(commands))], name(), name(), typed)
			if output, status := s.oneCommand(typed, args...); ok != (status == 0) {
				t.Fatalf("seed %d, step %d: %q gave status %d: %s", seed, step, args, status, output)
			}
			var named []string
			for _, name := range slices.Sorted(maps.Keys(m.named)) {
				named = append(named, m.named[name])
			}
			for pattern, want := range map[string][]string{"M.*": named, "W.*": m.work, "B.*": m.backup} {
				got, status := s.oneCommand("", "LIST", pattern)
				if len(want) == 0 && status == 0 || len(want) > 0 && got != strings.Join(want, "") {
					t.Fatalf("seed %d, step %d: after %q, %s is %q, want %q", seed, step, args, pattern, got, want)
				}
			}
		}
	}
}

func TestDDirectoryShowsTheDetails(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", s.convert("吾輩は猫である。", "utf-8", "shift_jis"))
	s.prints("", "COPY", "a.txt", "NEKO")
	s.prints("", "COMMENT", "NEKO", "first", "line")
	s.prints("", "DELETE", "NEKO")
	type details struct {
		Name, Was, Encoding, Comment string
		Size                         int
	}
	var got details
	output, _ := s.oneCommand("", "DDI", "B", "--format", "jsonl")
	if err := json.Unmarshal([]byte(output), &got); err != nil || got != (details{"B", "NEKO", "shift_jis", "first line", 16}) {
		t.Errorf("%s: %v", output, err)
	}
}

func TestCatenateMindsUnendedLines(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", s.convert("\uFEFF猫", "utf-8", "utf-16le"))
	s.prints("猫猫sigma: a.txt: warning: its last line runs into the next file; --lines would end it\n", "CAT", "a.txt", "a.txt")
	s.prints("", "CAT", "--lines", "a.txt", "a.txt", "-o", "BOTH")
	s.prints("猫\n猫\n", "CAT", "--lines", "BOTH")
}
