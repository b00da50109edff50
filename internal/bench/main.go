// Bench times sigma beside the installed peers and prints Markdown tables.
//
//	go run ./internal/bench [flags] CORPUS-FOLDER [GROUP...]
//
// The corpus is any folder of Japanese .txt files. docs/performance.md describes
// the method. The status is 1 if a target is missed, and 2 after an error or
// when answers disagree.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"
)

// A group is the measurements that share a table. Each has a file of its own.
type group struct {
	name string
	run  func(*bench)
}

var groups = []group{
	{"search", searchGroup},
	{"lookup", lookupGroup},
	{"shell", shellGroup},
	{"replace", replaceGroup},
	{"sort", sortGroup},
	{"filter", filterGroup},
	{"freq", freqGroup},
	{"import", importGroup},
	{"index", indexGroup},
	{"kwic", kwicGroup},
	{"serve", serveGroup},
}

type options struct {
	corpus, work, page string
	runs, sizeMB       int
	limit              time.Duration
	only               *regexp.Regexp
}

func main() {
	if len(os.Args) == 2 && os.Args[1] == launcherArg {
		serveLaunch()
		return
	}
	var o options
	flag.IntVar(&o.runs, "runs", 5, "timed runs of each command")
	flag.IntVar(&o.sizeMB, "size", 400, "size of the main text, in `MB` of Shift_JIS")
	flag.DurationVar(&o.limit, "limit", 20*time.Second, "cut a peer off after this long")
	flag.StringVar(&o.work, "work", filepath.Join(os.TempDir(), "sigma-bench"), "keep prepared inputs in this `folder`")
	flag.StringVar(&o.page, "write", "", "put each table in its marked place in this `page`")
	flag.Func("only", "run only the cases whose names match this `regex`", func(s string) (err error) {
		o.only, err = regexp.Compile(s)
		return err
	})
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/bench [flags] CORPUS-FOLDER [GROUP...]")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() == 0 || o.runs < 1 || o.sizeMB < 1 || o.limit <= 0 {
		flag.Usage()
		os.Exit(2)
	}
	if o.page != "" && o.only != nil {
		check(errors.New("-write replaces whole tables, so it cannot go with -only"))
	}
	o.corpus = flag.Arg(0)
	chosen := chooseGroups(flag.Args()[1:])
	os.Exit(newBench(o).runGroups(chosen))
}

func chooseGroups(names []string) []group {
	if len(names) == 0 {
		return groups
	}
	var chosen []group
	for _, name := range names {
		i := slices.IndexFunc(groups, func(g group) bool { return g.name == name })
		if i < 0 {
			check(fmt.Errorf("there is no group %q; flags go before the folder", name))
		}
		chosen = append(chosen, groups[i])
	}
	return chosen
}

// check ends the program on an error that leaves nothing to measure.
func check(err error) {
	if err != nil {
		note("%v", err)
		os.Exit(2)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

func note(format string, args ...any) {
	fmt.Fprintf(os.Stderr, "bench: "+format+"\n", args...)
}
