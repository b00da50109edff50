package cluster

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	partSuffix = ".part"
	logSuffix  = ".log"
	// A failure quotes at most this much of the end of its log.
	quotedBytes, quotedLines = 2048, 4
)

// Open makes the array's folder, and keeps other runs out of it until release.
func (a *Array) Open() (release func(), err error) {
	if strings.ContainsRune(filepath.ToSlash(a.Folder), '\\') {
		return nil, fmt.Errorf("%s: Slurm cannot write its logs to a path with a backslash", a.Folder)
	}
	// Parts quote the texts, and the script has the keywords.
	if err := os.MkdirAll(a.Folder, 0o700); err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(a.Folder, "lock"), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	if heldElsewhere(lock) {
		lock.Close()
		return nil, fmt.Errorf("another sigma is running the same command in %s", a.Folder)
	}
	return func() { lock.Close() }, nil
}

// PartPath returns where a part is written. Parts count from 1.
func (a *Array) PartPath(part int) string {
	return filepath.Join(a.Folder, strconv.Itoa(part)+partSuffix)
}

func (a *Array) logPath(part int) string {
	return filepath.Join(a.Folder, strconv.Itoa(part)+logSuffix)
}

func (a *Array) hasPart(part int) bool {
	_, err := os.Stat(a.PartPath(part))
	return err == nil
}

// lastWords returns the end of a task's log, on one line.
func (a *Array) lastWords(part int) (string, error) {
	f, err := os.Open(a.logPath(part))
	if err != nil {
		return "", err
	}
	defer f.Close()
	f.Seek(-quotedBytes, io.SeekEnd) // fails on a shorter log, which is read whole
	tail, err := io.ReadAll(io.LimitReader(f, quotedBytes))
	lines := strings.Split(strings.TrimSpace(strings.ToValidUTF8(string(tail), "")), "\n")
	lines = lines[max(len(lines)-quotedLines, 0):]
	for i, line := range lines {
		lines[i] = strings.TrimPrefix(line, "sigma: ")
	}
	return strings.Join(lines, "; "), err
}

// Warnings returns what the tasks warned of, in the order of the parts and without repeats.
func (a *Array) Warnings() (warnings []string) {
	seen := map[string]bool{}
	for part := 1; part <= a.Parts; part++ {
		log, _ := os.ReadFile(a.logPath(part)) // a part is sound without its log
		for line := range strings.Lines(string(log)) {
			line, ours := strings.CutPrefix(strings.TrimSpace(line), "sigma: ")
			if ours && !seen[line] && !strings.HasPrefix(line, "waiting for ") {
				seen[line] = true
				warnings = append(warnings, line)
			}
		}
	}
	return warnings
}
