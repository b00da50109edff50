package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// submitGrace lets an interrupted sbatch still name its job, so that it can be cancelled.
	submitGrace   = time.Second
	cancelTimeout = 30 * time.Second
)

// Available reports an error unless Slurm's client programs can be found.
func Available() error {
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("%s is not on the PATH; run this on a machine that can submit Slurm jobs", program)
		}
	}
	return nil
}

// CheckOption refuses a word that sbatch would take for the script's name, or
// an option that would take the array out of our hands.
func CheckOption(option string) error {
	if !strings.HasPrefix(option, "-") || strings.Trim(option, "-") == "" {
		return fmt.Errorf("%q is no option of sbatch; write each as one word, such as --partition=short", option)
	}
	name, _, _ := strings.Cut(option, "=")
	if option[1] != '-' {
		name = option[:2]
	}
	ours := []string{"--array", "-a", "--output", "-o", "--error", "-e", "--chdir", "-D", "--wait", "-W", "--wrap"}
	if slices.Contains(ours, name) {
		return fmt.Errorf("%s cannot be passed on, since sigma arranges the tasks and their logs", name)
	}
	return nil
}

// A job is a submitted array.
type job struct {
	id      string
	cluster string // "" unless sbatch chose among several
}

func (a *Array) submit(ctx context.Context, parts []int) (job, error) {
	script, err := a.script()
	if err != nil {
		return job{}, err
	}
	path := filepath.Join(a.Folder, "task.sh")
	if err := os.WriteFile(path, []byte(script), 0o600); err != nil {
		return job{}, err
	}
	if err := ctx.Err(); err != nil {
		return job{}, err
	}
	patient, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(submitGrace, stop) })()

	// Of two options the later wins: the name is the user's to change, the rest is not.
	logs := filepath.Join(strings.ReplaceAll(a.Folder, "%", "%%"), "%a"+logSuffix)
	answer, err := client(patient, "sbatch", slices.Concat([]string{"--job-name=" + a.Name}, a.Options, []string{
		"--chdir=" + a.WorkDir, "--parsable", "--array=" + Ranges(parts), "--output=" + logs, "--error=" + logs, path,
	})...)
	// A site's wrapper may print something first.
	answer = strings.TrimSpace(answer)
	id, cluster, _ := strings.Cut(answer[strings.LastIndexByte(answer, '\n')+1:], ";")
	switch _, notNumber := strconv.ParseUint(id, 10, 64); {
	case notNumber == nil:
		return job{id, cluster}, nil
	case ctx.Err() != nil:
		return job{}, ctx.Err()
	case err != nil:
		return job{}, err
	}
	return job{}, fmt.Errorf("sbatch named no job, but said %q", answer)
}

// states returns the state of each task that Slurm still knows.
func (j job) states(ctx context.Context) (map[int]string, error) {
	list, err := j.ask(ctx, "squeue", "--noheader", "--array", "--states=all", "--format=%K %T", "--jobs="+j.id)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") {
		return nil, err
	}
	states := map[int]string{}
	for line := range strings.Lines(list) {
		index, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		if part, err := strconv.Atoi(index); err == nil {
			states[part] = state
		}
	}
	return states, nil
}

func hasEnded(state string) bool {
	switch state {
	case "COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL", "DEADLINE", "PREEMPTED", "REVOKED":
		return true
	}
	return false
}

func (j job) cancel() error {
	ctx, stop := context.WithTimeout(context.Background(), cancelTimeout)
	defer stop()
	_, err := j.ask(ctx, "scancel", j.id)
	return err
}

func (j job) ask(ctx context.Context, program string, args ...string) (string, error) {
	if j.cluster != "" {
		args = append([]string{"--clusters=" + j.cluster}, args...)
	}
	return client(ctx, program, args...)
}

// client runs one of Slurm's programs, and returns what it printed.
func client(ctx context.Context, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), isWithheld)
	cmd.WaitDelay = 100 * time.Millisecond
	shieldFromKeyboard(cmd)
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if said := strings.TrimSpace(complaint.String()); err != nil && said != "" {
		return string(out), errors.New(strings.ReplaceAll(said, "\n", "; "))
	} else if err != nil {
		return string(out), fmt.Errorf("%s: %w", program, err)
	}
	return string(out), nil
}

// isWithheld keeps pass numbers from Slurm, which saves a job's environment in
// a file. The other settings would hide tasks from us, or make a client wait.
func isWithheld(setting string) bool {
	prefixes := []string{"SIGMA_PASSNUMBER=", "SIGMA_NEW_PASSNUMBER=", "SQUEUE_", "SCANCEL_", "SBATCH_WAIT="}
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(setting, prefix) })
}

// Ranges writes rising numbers as sbatch does: 1-3,7.
func Ranges(numbers []int) string {
	var ranges []string
	for len(numbers) > 0 {
		n := 1
		for n < len(numbers) && numbers[n] == numbers[0]+n {
			n++
		}
		text := strconv.Itoa(numbers[0])
		if n > 1 {
			text += "-" + strconv.Itoa(numbers[n-1])
		}
		ranges, numbers = append(ranges, text), numbers[n:]
	}
	return strings.Join(ranges, ",")
}
