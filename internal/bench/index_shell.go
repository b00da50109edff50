package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// inTurn returns the median times of a search with the index and without.
func (s *session) inTurn(query string, runs int) (indexed, scanned time.Duration) {
	var with, without []time.Duration
	for range runs + 1 {
		ours, scan := s.do("SEARCH "+query+" A.*"), s.do("SEARCH --no-index "+query+" A.*")
		if ours.Answer != scan.Answer {
			check(fmt.Errorf("%s: the index answers %s, but a scan %s", query, ours.Answer, scan.Answer))
		}
		with, without = append(with, ours.Time), append(without, scan.Time)
	}
	return median(with[1:]), median(without[1:])
}

func (b *bench) rareWordInShell(name string) {
	s := b.startSession()
	defer s.end()
	var indexed, scanned []time.Duration
	for _, word := range b.rareWords()[:3] {
		ours, scan := s.inTurn(word, b.runs)
		indexed, scanned = append(indexed, ours), append(scanned, scan)
	}
	b.addGain(name, median(indexed), "scan", median(scanned), 50)
}

func (b *bench) addGain(name string, ours time.Duration, other string, theirs time.Duration, target float64) {
	ratio := theirs.Seconds() / ours.Seconds()
	r := row{name: name, ours: outcome{Time: ours}, beside: other + " " + duration(theirs), figure: fmt.Sprintf("%.1f×", ratio), missed: ratio < target}
	if target != noTarget {
		r.target = fmt.Sprintf("≥ %g×", target)
	}
	b.add(r)
}

// worstQueryInShell tries queries on both sides of the planner's choice to scan,
// and one whose pairs are everywhere though it is nowhere.
func (b *bench) worstQueryInShell(name string) {
	s := b.startSession()
	defer s.end()
	worst, ratio := row{target: "≤ 1.1×"}, 0.0
	for _, query := range []string{"先生", "猫", "停車場", "汽船", "のにはをがと", "--fold all がらす戸"} {
		ours, scan := s.inTurn("-c "+query, b.runs)
		if r := ours.Seconds() / scan.Seconds(); r > ratio {
			ratio, worst.name, worst.ours.Time, worst.beside = r, fmt.Sprintf("%s of six, `%s`", name, query), ours, "scan "+duration(scan)
		}
	}
	worst.figure, worst.missed = fmt.Sprintf("%.2f× as long", ratio), ratio > 1.1
	b.add(worst)
}

// addWorks copies size bytes of works into the indexed names, one at a time.
func (s *session) addWorks(text string, size, mean int) (times []time.Duration) {
	path := filepath.Join(s.folder, "work.txt")
	eachCut(text, size, mean, func(n int, work string) {
		check(os.WriteFile(path, []byte(work), 0o666))
		times = append(times, s.do(fmt.Sprintf("COPY work.txt A.NEW%d", n)).Time)
	})
	return times
}

// addAndDelete adds enough for several gradual merges.
func (b *bench) addAndDelete(text string) {
	s := b.startSession()
	defer s.end()
	adds := s.addWorks(text, 200*workSize, workSize)
	var deletes []time.Duration
	for n := range adds {
		deletes = append(deletes, s.do(fmt.Sprintf("DELETE A.NEW%d", n)).Time)
	}
	b.addCentile("Adding a work, 99th centile", adds, 99)
	b.addCentile("Deleting a work, 99th centile", deletes, 99)
}

func (b *bench) addCentile(name string, times []time.Duration, centile int) {
	const atMost = 150 * time.Millisecond
	slices.Sort(times)
	t := times[(len(times)*centile+99)/100-1]
	b.add(row{name: name, ours: outcome{Time: t}, beside: fmt.Sprintf("median of %d: %s", len(times), duration(median(times))),
		target: "≤ " + duration(atMost), missed: t > atMost})
}

// waitDuringMerge searches while another process consolidates the whole index.
// All of a search's time is counted as waiting.
func (b *bench) waitDuringMerge(name string) {
	s := b.startSession()
	defer s.end()
	line := "SEARCH " + b.rareWords()[0] + " A.*"
	want := s.do(line).Answer
	merged := make(chan struct{})
	go func() {
		b.prepare(b.sigma("index", "--consolidate"))
		close(merged)
	}()
	for times := []time.Duration(nil); ; {
		o := s.do(line)
		if times = append(times, o.Time); o.Answer != want {
			check(fmt.Errorf("%s changed its answer during a merge", line))
		}
		select {
		case <-merged:
			b.addCentile(name, times, 100)
			return
		case <-time.After(20 * time.Millisecond):
		}
	}
}

// consolidationGain adds texts of over half a bucket, so that each stays apart.
func (b *bench) consolidationGain(name, text string) {
	s := b.startSession()
	defer s.end()
	s.do("PROFILE BUFFER=65536")
	s.do("INDEX A.*")
	buckets := len(s.addWorks(text, b.size()/2, 4_300_000))
	words := b.rareWords()
	search := func() time.Duration {
		var times []time.Duration
		for range b.runs {
			for _, word := range words {
				times = append(times, s.do("SEARCH "+word+" A.*").Time)
			}
		}
		return median(times)
	}
	before := search()
	s.do("INDEX --consolidate")
	b.addGain(name, search(), fmt.Sprintf("%d buckets", buckets), before, noTarget)
}
