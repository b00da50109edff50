//go:build !windows

package commands

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestClusterRefusals(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", "cat\n")
	s.write("p.log", "DO:SEARCH cat a.txt --slurm 2\n")
	s.expect("", "", "copy", "a.txt", "S.SECRET")
	t.Setenv("SIGMA_NEW_PASSNUMBER", "1234")
	s.run("", "passnumber")
	s.config.Passnumber = "1234"
	refuses := func(want string, args ...string) {
		t.Helper()
		if _, messages, status := s.run("cat\n", args...); status != 2 || !strings.Contains(messages, want) {
			t.Errorf("%q: status %d, %q", args, status, messages)
		}
	}

	bin := t.TempDir()
	t.Setenv("PATH", bin)
	refuses("sbatch is not on the PATH", "search", "cat", "a.txt", "--slurm", "2")
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if err := os.WriteFile(filepath.Join(bin, program), []byte("#!/bin/sh\necho the queue is closed >&2; exit 1\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	refuses("needs your yes", "run", "p.log")
	refuses("the queue is closed", "run", "--allow-tss", "p.log")
	refuses("protected area", "search", "cat", "S.SECRET", "--slurm", "2")
	refuses("protected area", "search", "-f", "S.SECRET", "a.txt", "--slurm", "2")
	refuses("standard input", "search", "cat", "--slurm", "2")
	refuses("standard input", "search", "-f", "-", "a.txt", "--slurm", "2")
	refuses("need --slurm", "freq", "a.txt", "--sbatch=--time=1")
	refuses("cannot have --shard", "freq", "a.txt", "--slurm", "2", "--shard", "1/2")
	refuses("no option of sbatch", "freq", "a.txt", "--slurm", "2", "--sbatch", "other.sh")
}
