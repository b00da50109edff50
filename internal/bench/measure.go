package main

import (
	"fmt"
	"slices"
	"time"
)

// noTarget marks a case that is measured only to be known.
const noTarget = 0

// The kinds of case take their commands from a function, so that the inputs of
// a case that -only leaves out are never made.

// race times sigma, the first command, against the fastest of the others that
// give its answer. It should be target times faster.
func (b *bench) race(name string, target float64, commands func() []command) {
	if !b.wanted(name) {
		return
	}
	all := commands()
	entrants := all[:1:1]
	for _, c := range all[1:] {
		if b.installed(c.Args[0]) {
			entrants = append(entrants, c)
		}
	}
	results := b.warmUp(entrants)
	if b.failed(name, results[:1]) {
		return
	}
	agreed, differed := false, false
	for i := 1; i < len(results); i++ {
		switch peer := &results[i]; {
		case peer.Failure != "":
			note("%s: %s: %s", name, entrants[i].name(), peer.Failure)
			peer.Failure = "failed"
		case peer.CutOff:
		case peer.Answer != results[0].Answer:
			note("%s: sigma answers %s, but %s answers %s", name, results[0].Answer, entrants[i].name(), peer.Answer)
			peer.Failure, differed = "gave another answer", true
		default:
			agreed = true
		}
	}
	if differed && !agreed {
		results[0].Failure = "no peer gives the same answer"
	} else {
		b.timeInTurn(entrants, results)
	}
	if !b.failed(name, results[:1]) {
		b.add(raceRow(name, target, entrants, results))
	}
}

// cost times two commands of sigma. The first should take at most so many
// times as long as the second.
func (b *bench) cost(name string, atMost float64, commands func() []command) {
	if r := b.measure(name, commands); r != nil {
		ratio := r[0].Time.Seconds() / r[1].Time.Seconds()
		b.add(row{name: name, ours: r[0], beside: "sigma " + duration(r[1].Time),
			figure: fmt.Sprintf("%.2f× as long", ratio), target: fmt.Sprintf("≤ %g×", atMost), missed: ratio > atMost})
	}
}

// within times one command of sigma against the clock.
func (b *bench) within(name string, atMost time.Duration, c func() command) {
	if r := b.measure(name, func() []command { return []command{c()} }); r != nil {
		b.add(row{name: name, ours: r[0], target: "≤ " + duration(atMost), missed: r[0].Time > atMost})
	}
}

// memory checks the peak memory of one command of sigma.
func (b *bench) memory(name string, atMostMB int64, c func() command) {
	if r := b.measure(name, func() []command { return []command{c()} }); r != nil {
		b.add(row{name: name, ours: r[0], target: fmt.Sprintf("≤ %d MB", atMostMB), missed: r[0].Peak > atMostMB*megabyte})
	}
}

// measure times commands that must all succeed. It returns nil if one does
// not, or if the case is not wanted.
func (b *bench) measure(name string, commands func() []command) []outcome {
	if !b.wanted(name) {
		return nil
	}
	all := commands()
	results := b.warmUp(all)
	if b.timeInTurn(all, results); b.failed(name, results) {
		return nil
	}
	return results
}

// warmUp runs each command once, for its answer and to fill the page cache.
func (b *bench) warmUp(commands []command) (results []outcome) {
	for _, c := range commands {
		results = append(results, b.run(c))
	}
	return results
}

// timeInTurn gives each result its median time and highest peak. Taking turns
// spreads the machine's changes of pace over all the commands.
func (b *bench) timeInTurn(commands []command, results []outcome) {
	times := make([][]time.Duration, len(commands))
	for range b.runs {
		for i, c := range commands {
			r := &results[i]
			if r.CutOff || r.Failure != "" {
				continue
			}
			o := b.run(c)
			if o.Failure == "" && !o.CutOff && o.Answer != r.Answer {
				o.Failure = "changed its answer between runs"
			}
			times[i] = append(times[i], o.Time)
			r.Time, r.Peak, r.Failure = median(times[i]), max(r.Peak, o.Peak), o.Failure
			r.CutOff = c.Limit > 0 && r.Time >= c.Limit
		}
	}
}

func median(times []time.Duration) time.Duration {
	sorted := slices.Sorted(slices.Values(times))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// failed reports the first failure among the results, if there is one.
func (b *bench) failed(name string, results []outcome) bool {
	for _, r := range results {
		if r.Failure != "" {
			note("%s: %s", name, r.Failure)
			b.add(row{name: name, figure: "**failed**"})
			b.status = 2
			return true
		}
	}
	return false
}
