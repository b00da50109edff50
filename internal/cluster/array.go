// Package cluster runs the parts of a command as a Slurm job array, through
// sbatch, squeue and scancel. All scheduling is Slurm's.
package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"
)

// An Array is a command in numbered parts. The task for part I runs
//
//	Before... I/Parts -o Folder/I.part After...
type Array struct {
	Name          string // for the queue
	Before, After []string
	Parts         int
	WorkDir       string
	Folder        string   // absolute, and the array's alone
	Env           []string // NAME=value; written into the script, so no secrets
	Options       []string // for sbatch, one word each

	// Check returns nil if part I is finished and belongs to this command.
	Check func(part int) error
	// Submitted is told the job's id, and the parts that it is to make.
	Submitted func(job string, parts []int)
	// Changed is called whenever the tasks have moved on.
	Changed func(Progress)

	// Settle is how long the part of a completed task may take to show: a
	// network file system remembers for a while that a file was missing.
	Settle time.Duration
}

// Progress counts the parts by the state of their tasks.
type Progress struct{ Waiting, Running, Done, Failed int }

// A Failure is a part that its task did not finish.
type Failure struct {
	Part    int
	Task    string // as Slurm names it, such as 41_3
	State   string // "" if Slurm has forgotten the task
	Message string
}

func (f Failure) Error() string {
	task := strings.TrimSpace(f.Task + " " + f.State)
	return fmt.Sprintf("part %d (task %s): %s", f.Part, task, f.Message)
}

const (
	// Polls start fast for short jobs, and slow down to spare the controller.
	firstPoll, slowestPoll = 200 * time.Millisecond, 10 * time.Second
	// mostSilences is how many polls in a row may fail, as when the controller restarts.
	mostSilences = 5
)

// Run makes the parts that are not finished yet, and returns those that failed.
// If it ends early, as when ctx does, it cancels the job.
func (a *Array) Run(ctx context.Context) ([]Failure, error) {
	var missing []int
	for part := 1; part <= a.Parts; part++ {
		if a.Check(part) != nil {
			missing = append(missing, part)
			os.Remove(a.PartPath(part))
			os.Remove(a.logPath(part))
		}
	}
	if len(missing) == 0 {
		return nil, nil
	}
	job, err := a.submit(ctx, missing)
	if err != nil {
		return nil, err
	}
	a.Submitted(job.id, missing)
	states, err := a.wait(ctx, job, missing)
	if err != nil {
		if cancelErr := job.cancel(); cancelErr != nil {
			return nil, fmt.Errorf("job %s may still be running: %w", job.id, cancelErr)
		}
		return nil, err
	}
	return a.failures(ctx, job, missing, states)
}

// wait returns the last known states of the tasks, once all have ended.
func (a *Array) wait(ctx context.Context, job job, parts []int) (map[int]string, error) {
	var last Progress
	started, silences := time.Now(), 0
	ends := map[int]string{}
	for {
		if err := sleep(ctx, min(firstPoll+time.Since(started)/20, slowestPoll)); err != nil {
			return nil, err
		}
		states, err := job.states(ctx)
		if err != nil {
			if silences++; silences == mostSilences || ctx.Err() != nil {
				return nil, errors.Join(ctx.Err(), err)
			}
			continue
		}
		silences = 0
		now := Progress{Done: a.Parts - len(parts)}
		for _, part := range parts {
			state := states[part]
			if hasEnded(state) {
				ends[part] = state
			}
			switch {
			case state == "PENDING":
				now.Waiting++
			case state != "" && !hasEnded(state):
				now.Running++
			case ends[part] == "COMPLETED" || a.hasPart(part):
				now.Done++
			default:
				now.Failed++
			}
		}
		if now != last {
			a.Changed(now)
		}
		if last = now; now.Waiting+now.Running == 0 {
			return ends, nil
		}
	}
}

// failures judges by the parts, since Slurm soon forgets how a task ended.
func (a *Array) failures(ctx context.Context, job job, parts []int, states map[int]string) (failures []Failure, _ error) {
	deadline := time.Now().Add(a.Settle)
	for _, part := range parts {
		err := a.Check(part)
		for err != nil && states[part] == "COMPLETED" && !a.hasPart(part) && time.Now().Before(deadline) {
			if err := sleep(ctx, firstPoll); err != nil {
				return nil, err
			}
			err = a.Check(part)
		}
		if err == nil {
			continue
		}
		message, logErr := a.lastWords(part)
		switch {
		case a.hasPart(part):
			message = strings.TrimPrefix(message+"; "+err.Error(), "; ")
		case logErr != nil && states[part] != "CANCELLED":
			message = "it left no log; do the nodes share " + a.Folder + "?"
		case message == "":
			message = "it ended without a message"
		}
		failures = append(failures, Failure{part, fmt.Sprintf("%s_%d", job.id, part), states[part], message})
	}
	return failures, nil
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
