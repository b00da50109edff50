package terminal

import (
	"os"
	"path/filepath"
	"strings"
)

const (
	historyLines = 1000
	// A longer line was pasted by mistake, and would slow down every start.
	longestSaved = 4 << 10
)

// A History is a file of typed lines that any number of shells append to. It is
// a convenience, so a failure to read or write it is not reported.
type History struct {
	path string
	last string
}

// LoadHistory gives the Editor the latest lines of the file at path.
func (e *Editor) LoadHistory(path string) *History {
	h := &History{path: path}
	for _, line := range h.load() {
		e.readline.SaveHistory(line)
	}
	return h
}

func (h *History) load() []string {
	text, _ := os.ReadFile(h.path)
	lines := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	kept := lines[max(len(lines)-historyLines, 0):]
	// Rewriting could lose another shell's newest line, so it is done seldom.
	if len(lines) > 2*historyLines {
		h.replace(kept)
	}
	return kept
}

func (h *History) replace(lines []string) {
	f, err := os.CreateTemp(filepath.Dir(h.path), "history-")
	if err != nil {
		return
	}
	_, err = f.WriteString(strings.Join(lines, "\n") + "\n")
	if f.Close() != nil || err != nil || os.Rename(f.Name(), h.path) != nil {
		os.Remove(f.Name())
	}
}

// Add appends a line to the file, which only its owner can read.
func (h *History) Add(line string) {
	if line == h.last || strings.TrimSpace(line) == "" || len(line) > longestSaved {
		return
	}
	h.last = line
	os.MkdirAll(filepath.Dir(h.path), 0o700)
	if f, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		f.WriteString(line + "\n")
		f.Close()
	}
}
