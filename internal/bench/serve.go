package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	serveClients = 50
	serveAsks    = 40 // by each client in a round
	serveRounds  = 3
)

// A site is a running server, and the totals that KWIC gives for its words.
type site struct {
	process *exec.Cmd
	address string
	client  *http.Client
	words   []string
	totals  []int
}

func serveGroup(b *bench) {
	name := fmt.Sprintf("%d clients, rare words, 99th centile", serveClients)
	if !b.wanted(name) {
		return
	}
	text := string(must(os.ReadFile(b.corpusInShiftJIS())))
	b.storeWorks(text, len(text))
	b.prepare(b.sigma("index", "A.*"))
	s := b.startSite()
	defer s.stop()

	s.round() // fills the caches
	before := s.memory()
	var times []time.Duration
	failures, start := 0, time.Now()
	for range serveRounds {
		more, failed := s.round()
		times, failures = append(times, more...), failures+failed
	}
	rate, after := float64(len(times))/time.Since(start).Seconds(), s.memory()

	b.addCentile(name, times, 99)
	b.add(row{name: "Errors and wrong totals", beside: fmt.Sprintf("%.0f requests a second", rate), figure: strconv.Itoa(failures), target: "0", missed: failures > 0})
	if before > 0 {
		growth := float64(after) / float64(before)
		b.add(row{name: fmt.Sprintf("Memory after %d more requests", len(times)), ours: outcome{Peak: after},
			beside: fmt.Sprintf("%d MB after %d", before/megabyte, serveClients*serveAsks),
			figure: fmt.Sprintf("%.2f× as much", growth), target: "≤ 1.25×", missed: growth > 1.25})
	}
}

func (b *bench) startSite() *site {
	command := func(args ...string) *exec.Cmd {
		c := exec.Command(b.binary, args...)
		c.Env = append(os.Environ(), "SIGMA_HOME="+b.home, "SIGMA_SHARED="+filepath.Join(b.home, "shared"))
		return c
	}
	s := &site{words: b.rareWords(), client: &http.Client{Timeout: b.limit, Transport: &http.Transport{MaxIdleConnsPerHost: serveClients}}}
	for _, word := range s.words {
		lines, _ := command("kwic", word, "A.*").Output() // a failure shows as a wrong total
		s.totals = append(s.totals, strings.Count(string(lines), "\n"))
	}
	s.process = command("serve", "A.*", "--listen", "127.0.0.1:0")
	out := bufio.NewReader(must(s.process.StdoutPipe()))
	check(s.process.Start())
	s.address = strings.TrimSpace(must(out.ReadString('\n')))
	return s
}

func (s *site) stop() {
	check(s.process.Process.Kill())
	s.process.Wait() // it reports the kill
}

// round lets every client ask again as soon as it has its answer.
func (s *site) round() (times []time.Duration, failures int) {
	var mu sync.Mutex
	var clients sync.WaitGroup
	for client := range serveClients {
		clients.Go(func() {
			for n := range serveAsks {
				start := time.Now()
				right := s.ask((client + n) % len(s.words))
				took := time.Since(start)
				mu.Lock()
				if times = append(times, took); !right {
					failures++
				}
				mu.Unlock()
			}
		})
	}
	clients.Wait()
	return times, failures
}

func (s *site) ask(word int) (right bool) {
	response, err := s.client.Get(s.address + "api/v1/kwic?sort=right&q=" + url.QueryEscape(s.words[word]))
	if err != nil {
		return false
	}
	defer response.Body.Close()
	var answer struct{ Total int }
	return json.NewDecoder(response.Body).Decode(&answer) == nil && response.StatusCode == http.StatusOK && answer.Total == s.totals[word]
}

// memory returns the most that the server has had resident, or 0 except on Linux.
func (s *site) memory() int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.process.Process.Pid))
	if m := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status); m != nil {
		return must(strconv.ParseInt(string(m[1]), 10, 64)) << 10
	}
	return 0
}
