package main

import (
	"fmt"
	"strings"
	"time"
)

const megabyte = 1_000_000

const tableHead = "| Case | sigma | Beside | Ratio | Target | Peak memory |\n|---|--:|---|--:|---|--:|\n"

// A row is one case in a table.
type row struct {
	name                   string
	ours                   outcome
	beside, figure, target string
	missed                 bool
}

// print shows a part of the table at once, since a whole group takes minutes.
func (b *bench) print(s string) {
	fmt.Print(s)
	b.table.WriteString(s)
}

func (b *bench) add(r row) {
	if r.missed {
		r.target += " **missed**"
		b.status = max(b.status, 1)
	}
	var took, peak string
	if r.ours.Time > 0 {
		took = duration(r.ours.Time)
	}
	if r.ours.Peak > 0 {
		peak = fmt.Sprintf("%.0f MB", float64(r.ours.Peak)/megabyte)
	}
	b.print("| " + strings.Join([]string{r.name, took, r.beside, r.figure, r.target, peak}, " | ") + " |\n")
}

// raceRow compares the first result with the best of the rest.
func raceRow(name string, target float64, commands []command, results []outcome) row {
	r := row{name: name, ours: results[0], figure: "no peer"}
	var best *outcome
	var peers []string
	for i := 1; i < len(results); i++ {
		peer, shown := &results[i], duration(results[i].Time)
		if peer.Failure != "" {
			shown = peer.Failure
		} else if peer.CutOff {
			shown = "cut off at " + shown
		}
		peers = append(peers, commands[i].name()+" "+shown)
		if peer.Failure == "" && (best == nil || peer.Time < best.Time) {
			best = peer
		}
	}
	r.beside = strings.Join(peers, ", ")
	if target != noTarget {
		r.target = fmt.Sprintf("≥ %g×", target)
	}
	if best != nil {
		ratio := best.Time.Seconds() / r.ours.Time.Seconds()
		r.figure, r.missed = fmt.Sprintf("%.2f×", ratio), ratio < target
		if best.CutOff {
			r.figure = "over " + r.figure + ", answer unchecked"
		}
	}
	return r
}

func duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// fillPlace replaces what stands between a group's two marks in a page.
func fillPlace(page, group, table string) (string, error) {
	opening, closing := "<!-- bench:"+group+" -->", "<!-- /bench:"+group+" -->"
	before, rest, _ := strings.Cut(page, opening)
	_, after, ok := strings.Cut(rest, closing)
	if !ok {
		return "", fmt.Errorf("the page needs the marks %s and %s", opening, closing)
	}
	return before + opening + "\n\n" + table + "\n" + closing + after, nil
}
