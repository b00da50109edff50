package main

import (
	"fmt"
	"hash/crc32"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// A bench is what the groups share: the program, the inputs and the table.
type bench struct {
	options
	binary string
	inputs string // the folder of inputs for this corpus and size
	home   string // a database of our own, new for each group

	text  string   // see corpusText
	words []string // see keywords

	versions map[string]string // of the peers asked for; empty if missing
	table    strings.Builder
	status   int
}

func newBench(o options) *bench {
	o.corpus, o.work = must(filepath.Abs(o.corpus)), must(filepath.Abs(o.work))
	must(os.ReadDir(o.corpus))
	b := &bench{options: o, binary: filepath.Join(o.work, "sigma")}
	if runtime.GOOS == "windows" {
		b.binary += ".exe"
	}
	b.inputs = filepath.Join(o.work, fmt.Sprintf("%08x-%dMB", crc32.ChecksumIEEE([]byte(o.corpus)), o.sizeMB))
	b.home = filepath.Join(b.inputs, "home")
	check(os.MkdirAll(b.inputs, 0o777))
	if out, err := exec.Command("go", "build", "-o", b.binary, "sigma/cmd/sigma").CombinedOutput(); err != nil {
		check(fmt.Errorf("building sigma: %w\n%s", err, out))
	}
	return b
}

// runGroups prints the table of each group and returns the exit status.
func (b *bench) runGroups(chosen []group) int {
	for _, g := range chosen {
		check(os.RemoveAll(b.home))
		b.versions = map[string]string{}
		b.table.Reset()
		fmt.Printf("## %s\n\n", g.name)
		b.print(tableHead)
		g.run(b)
		b.print("\n" + b.conditions(g.name) + "\n")
		check(os.RemoveAll(b.home))
		switch {
		case b.page == "":
		case b.status == 2:
			note("%s is left as it was, because a case failed", b.page)
		default:
			page := string(must(os.ReadFile(b.page)))
			check(os.WriteFile(b.page, []byte(must(fillPlace(page, g.name, b.table.String()))), 0o666))
		}
	}
	return b.status
}

func (b *bench) wanted(name string) bool { return b.only == nil || b.only.MatchString(name) }

// sigma returns a command that runs the program under test.
func (b *bench) sigma(args ...string) command {
	return command{Args: append([]string{b.binary}, args...)}
}

// peer returns a command that runs another program, within the time limit.
func (b *bench) peer(args ...string) command { return command{Args: args, Limit: b.limit} }

// installed reports whether a peer can be run, and says so once if it cannot.
func (b *bench) installed(program string) bool {
	if _, asked := b.versions[program]; !asked {
		b.versions[program] = ""
		if _, err := exec.LookPath(program); err != nil {
			note("%s is not installed and is left out", program)
			return false
		}
		out, _ := exec.Command(program, "--version").Output()
		b.versions[program] = strings.TrimSpace(program + " " + regexp.MustCompile(`\d+(\.\d+)+`).FindString(string(out)))
	}
	return b.versions[program] != ""
}

// conditions says how a table was made.
func (b *bench) conditions(group string) string {
	tools := []string{runtime.Version()}
	for _, v := range b.versions {
		if v != "" {
			tools = append(tools, v)
		}
	}
	slices.Sort(tools)
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // Linux only
	if m := regexp.MustCompile(`model name\s*: (.+)`).FindSubmatch(info); m != nil {
		processor = string(m[1])
	}
	return fmt.Sprintf("`go run ./internal/bench -runs %d -size %d %s %s` on %s, %d cores, %s; %s.",
		b.runs, b.sizeMB, filepath.Base(b.corpus), group, processor, runtime.NumCPU(), runtime.GOOS, strings.Join(tools, ", "))
}
