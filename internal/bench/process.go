package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// A command is one process to be measured.
type command struct {
	Args  []string
	Stdin string        // a file to feed it through a pipe
	Limit time.Duration // zero for none
	// Sum says that the answer is the sum of the numbers that end the lines of
	// output, as from grep -c on many files. Otherwise it is the output itself.
	Sum bool
	// FreshHome gives each run an empty database.
	FreshHome bool
}

func (c command) pipedFrom(file string) command { c.Stdin = file; return c }
func (c command) summed() command               { c.Sum = true; return c }
func (c command) name() string                  { return filepath.Base(c.Args[0]) }

// An outcome is what one run of a command gave.
type outcome struct {
	Time    time.Duration
	Peak    int64 // resident bytes; zero where the system does not tell
	Answer  string
	CutOff  bool
	Failure string
}

const launcherArg = "-launcher"

// run measures a command from a fresh copy of this program. Linux charges a
// child with its parent's peak memory, and this process may hold a corpus.
func (b *bench) run(c command) outcome {
	launcher := exec.Command(must(os.Executable()), launcherArg)
	home := b.home
	if c.FreshHome {
		home = must(os.MkdirTemp(b.inputs, "home"))
		defer os.RemoveAll(home)
	}
	launcher.Env = append(os.Environ(), "SIGMA_HOME="+home, "SIGMA_SHARED="+filepath.Join(home, "shared"), "RIPGREP_CONFIG_PATH=")
	launcher.Stdin, launcher.Stderr = bytes.NewReader(must(json.Marshal(c))), os.Stderr
	var o outcome
	check(json.Unmarshal(must(launcher.Output()), &o))
	return o
}

// prepare runs a command that a case depends on.
func (b *bench) prepare(c command) {
	if o := b.run(c); o.Failure != "" {
		check(fmt.Errorf("%v: %s", c.Args, o.Failure))
	}
}

func serveLaunch() {
	var c command
	check(json.NewDecoder(os.Stdin).Decode(&c))
	check(json.NewEncoder(os.Stdout).Encode(launch(c)))
}

func launch(c command) outcome {
	ctx := context.Background()
	if c.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Limit)
		defer cancel()
	}
	process := exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	if c.Stdin != "" {
		f := must(os.Open(c.Stdin))
		defer f.Close()
		process.Stdin = bufio.NewReader(f) // an *os.File would be handed over, not piped
	}
	// Output is really read: some greps stop early when it goes to the null device.
	var output, messages bytes.Buffer
	var digest digest
	process.Stdout, process.Stderr = &digest, &messages
	if c.Sum {
		process.Stdout = &output
	}
	start := time.Now()
	err := process.Run()
	o := outcome{Time: time.Since(start), Answer: fmt.Sprintf("%d bytes with CRC %08x", digest.size, digest.crc)}
	switch {
	case err != nil && ctx.Err() != nil:
		return outcome{Time: c.Limit, CutOff: true}
	case err != nil && process.ProcessState.ExitCode() != 1: // 1 is "nothing found"
		o.Failure = fmt.Sprintf("%v: %.200q", err, messages.String())
		return o
	case c.Sum:
		o.Answer = strconv.Itoa(sumOfCounts(output.String()))
	}
	o.Peak = peakMemory(process.ProcessState)
	return o
}

// A digest stands for an output too large to keep.
type digest struct {
	size int64
	crc  uint32
}

func (d *digest) Write(p []byte) (int, error) {
	d.size, d.crc = d.size+int64(len(p)), crc32.Update(d.crc, crc32.IEEETable, p)
	return len(p), nil
}

func sumOfCounts(output string) (sum int) {
	for line := range strings.Lines(output) {
		n, _ := strconv.Atoi(strings.TrimSpace(line[strings.LastIndexByte(line, ':')+1:]))
		sum += n
	}
	return sum
}
