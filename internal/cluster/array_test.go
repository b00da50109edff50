//go:build unix

package cluster

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// fakeSbatch runs the tasks at once, and leaves their states for squeue.
const fakeSbatch = `
printf '%s\n' "$@" >"$FAKE/args"
env >"$FAKE/env"
for arg; do case $arg in --array=*) tasks=${arg#*=};; esac; script=$arg; done
: >"$FAKE/states"
for range in $(echo "$tasks" | tr , ' '); do
	for i in $(seq "${range%-*}" "${range#*-}"); do
		state=COMPLETED
		SLURM_ARRAY_TASK_ID=$i sh "$script" >"${script%/*}/$i.log" 2>&1 || state=FAILED
		echo "$i $state" >>"$FAKE/states"
	done
done
echo 41`

// fakeTask writes its arguments to its part, unless told to fail.
const fakeTask = `
if [ -e "$FAKE/fail${1%/*}" ]; then echo 'sigma: the disk is full' >&2; exit 2; fi
part=$3; shift 3; printf '%s\0' "$@" >"$part"`

type fake struct {
	*Array
	t   *testing.T
	dir string
}

func newFake(t *testing.T) fake {
	f := fake{t: t, dir: t.TempDir()}
	t.Setenv("FAKE", f.dir)
	t.Setenv("PATH", f.dir+":"+os.Getenv("PATH"))
	f.write("sbatch", fakeSbatch)
	f.write("squeue", `cat "$FAKE/states"`)
	f.write("scancel", `echo "$@" >"$FAKE/cancelled"`)
	f.write("task", fakeTask)
	f.Array = &Array{
		Name: "test", Before: []string{filepath.Join(f.dir, "task")}, Parts: 3,
		WorkDir: f.dir, Folder: filepath.Join(f.dir, "it's $a folder"),
		Check:     func(part int) error { _, err := os.Stat(f.PartPath(part)); return err },
		Submitted: func(string, []int) {},
		Changed:   func(Progress) {},
	}
	release, err := f.Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(release)
	return f
}

func (f fake) write(program, body string) {
	if err := os.WriteFile(filepath.Join(f.dir, program), []byte("#!/bin/sh\n"+body+"\n"), 0o755); err != nil {
		f.t.Fatal(err)
	}
}

func (f fake) read(name string) string {
	data, _ := os.ReadFile(filepath.Join(f.dir, name))
	return string(data)
}

func (f fake) mustRun() {
	f.t.Helper()
	if failures, err := f.Run(f.t.Context()); err != nil || failures != nil {
		f.t.Fatal(failures, err)
	}
}

func TestWordsArriveUnchanged(t *testing.T) {
	f := newFake(t)
	f.After = []string{"", "'", `'\''`, "$(echo x)", "`echo x`", "a\r\nb", "\n#SBATCH --hold\n", "*", "猫"}
	for b := 1; b < 256; b++ {
		f.After = append(f.After, string([]byte{byte(b), '\'', byte(b)}))
	}
	f.mustRun()
	if got, _ := os.ReadFile(f.PartPath(2)); string(got) != strings.Join(f.After, "\x00")+"\x00" {
		t.Errorf("the task got %q", got)
	}
	f.After = []string{"a\x00b"}
	if _, err := f.script(); err == nil {
		t.Error("a NUL was accepted")
	}
}

func TestOnlyFailedPartsAreRedone(t *testing.T) {
	f := newFake(t)
	f.Options = []string{"--time=5"}
	f.write("fail2", "")
	failures, err := f.Run(t.Context())
	if want := []Failure{{2, "41_2", "FAILED", "the disk is full"}}; err != nil || !slices.Equal(failures, want) {
		t.Fatal(failures, err)
	}
	os.Remove(filepath.Join(f.dir, "fail2"))
	f.mustRun()
	if args := f.read("args"); !strings.Contains(args, "--array=2\n") || !strings.Contains(args, "--time=5\n") {
		t.Errorf("sbatch got %q", args)
	}
	f.write("sbatch", "exit 1") // nothing is left to submit
	f.mustRun()
}

func TestPassnumberIsWithheld(t *testing.T) {
	f := newFake(t)
	t.Setenv("SIGMA_PASSNUMBER", "secret")
	f.mustRun()
	if strings.Contains(f.read("env"), "SIGMA_PASSNUMBER") {
		t.Error("sbatch got the pass number")
	}
}

func TestInterruptCancels(t *testing.T) {
	f := newFake(t)
	f.write("sbatch", "echo '41;east'")
	f.write("squeue", "echo 1 RUNNING")
	ctx, cancel := context.WithCancel(t.Context())
	f.Changed = func(Progress) { cancel() }
	if _, err := f.Run(ctx); !errors.Is(err, context.Canceled) || f.read("cancelled") != "--clusters=east 41\n" {
		t.Errorf("%v; scancel got %q", err, f.read("cancelled"))
	}
}

func TestForgottenJob(t *testing.T) {
	f := newFake(t)
	f.write("squeue", "echo 'Invalid job id specified' >&2; exit 1")
	f.mustRun()
}

func TestRefusals(t *testing.T) {
	f := newFake(t)
	if _, err := f.Open(); err == nil {
		t.Error("two runs share a folder")
	}
	f.write("sbatch", "echo 'sbatch: error: no such partition' >&2; exit 1")
	if _, err := f.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "no such partition") {
		t.Error(err)
	}
	for _, option := range []string{"", "short", "--", "--array=1", "-a1", "--wrap=true"} {
		if CheckOption(option) == nil {
			t.Errorf("%q was accepted", option)
		}
	}
	t.Setenv("PATH", t.TempDir())
	if err := Available(); err == nil || !strings.HasPrefix(err.Error(), "sbatch is not") {
		t.Error(err)
	}
}
