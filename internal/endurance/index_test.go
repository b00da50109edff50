package endurance

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// expectIndexed checks that a search uses the index and finds what a scan finds.
func (s *site) expectIndexed(args ...string) {
	s.Helper()
	if messages := s.expectScanned(args...); !strings.Contains(messages, "index: ") || !strings.Contains(messages, " 0 files not indexed") {
		s.Fatalf("%v did not use the index: %s", args, messages)
	}
}

// expectScanned checks that a search finds what a scan finds, and returns its plan.
func (s *site) expectScanned(args ...string) string {
	s.Helper()
	r := s.try(append([]string{"search", "--explain"}, args...)...)
	if want := s.run(append([]string{"search", "--no-index"}, args...)...); r.out != want {
		s.Fatalf("%v finds %.200q, want %.200q\n%s", args, r.out, want, r.messages)
	}
	return r.messages
}

// checkIndex is CHECK, which must find no index to rebuild.
func (s *site) checkIndex() {
	s.Helper()
	if r := s.try("check"); r.failed || r.messages != "" {
		s.Fatalf("CHECK says: %s", r.messages)
	}
}

// newLibrary stores six texts, each with one crocodile.
func newLibrary(t *testing.T, area string) *site {
	s := newSite(t)
	for i := range 6 {
		s.write(fmt.Sprintf("in/%d.txt", i), text("head", 100_000*i)+"鰐がいる。\n"+text("tail", 300_000))
	}
	s.run("copy", "in/", area+"A.*")
	return s
}

func TestKilledIndexerLosesNothing(t *testing.T) {
	s := newLibrary(t, "")
	s.run("profile", "BUFFER=1000000")
	s.run("index", "A.*")
	for round, lines := range [][]string{
		{"INDEX --rebuild"},
		{"COPY in/1.txt A.1", "INDEX --consolidate"},
		{"COPY in/0.txt A.0", "COPY in/2.txt A.2", "COPY in/1.txt A.1"}, // gradual merges
	} {
		for kill := range max(*kills/5, 1) {
			s.reseed(100*round + kill)
			sh := s.startShell()
			start := time.Now()
			for _, line := range lines {
				if !sh.do(line) {
					t.Fatalf("%s failed", line)
				}
			}
			time.AfterFunc(time.Duration(s.random.Int64N(int64(time.Since(start)))), func() { _ = sh.process.Process.Kill() })
			for i := 0; sh.do(lines[i%len(lines)]); i++ {
			}
			sh.kill()
			s.expectScanned("鰐", "A.*")
			s.checkIndex()
			s.run("index", "A.*")
			s.expectIndexed("鰐", "A.*")
		}
	}
}

func TestSearchDuringMerges(t *testing.T) {
	s := newLibrary(t, "")
	s.run("profile", "BUFFER=1000000")
	s.run("index", "A.*")
	want := s.run("search", "鰐", "A.*")
	// Each text is replaced by its like, so the answer stays the same.
	var lines []string
	for i := range 12 {
		if lines = append(lines, fmt.Sprintf("COPY in/%d.txt A.%d", i%6, i%6)); i%4 == 3 {
			lines = append(lines, "INDEX --consolidate")
		}
	}
	written := make(chan result, 1)
	go func() { written <- s.script(lines...) }()
	for len(written) == 0 {
		if r := s.try("search", "鰐", "A.*"); r.out != want || r.messages != "" {
			t.Errorf("found %q: %s", r.out, r.messages)
		}
	}
	if r := <-written; r.failed || r.messages != "" {
		t.Errorf("the writer says: %s", r.messages)
	}
	s.checkIndex()
}

func TestIndexFollowsItsArea(t *testing.T) {
	s := newLibrary(t, "S.")
	s.run("index", "S.A.*")
	if r := s.script("PASSNUMBER", passNumber, passNumber); r.failed {
		t.Fatal(r.messages)
	}
	s.as("ANNA", passNumber)
	s.expectIndexed("鰐", "S.A.*")
	s.run("delete", "S.A.3")
	s.run("purge")
	s.checkIndex()
	if strings.Contains(s.read("shared/ANNA.db"), "index-patterns") {
		t.Error("the index of a protected area is in the clear")
	}
	s.as("BERT", passNumber)
	s.expectIndexed("鰐", "S.'ANNA.A.*'")
	if !s.try("index", "S.'ANNA.A.*'").failed {
		t.Error("BERT may index ANNA's area")
	}
}

func TestFlippedBitsNeverChangeAnAnswer(t *testing.T) {
	s := newSite(t)
	s.write("a.txt", text("head", 20_000)+"鰐がいる。\n"+text("tail", 20_000))
	s.run("copy", "a.txt", "A")
	s.run("index", "A")
	sound, rebuilt := s.read(memoFile), 0
	// The index was written last, so it lies near the end.
	end := len(strings.TrimRight(sound, "\x00"))
	for range 12 {
		damaged := []byte(sound)
		damaged[end-1-s.random.IntN(min(end, 100_000))] ^= 1 << s.random.IntN(8)
		s.write(memoFile, string(damaged))
		if r := s.try("search", "鰐", "A"); r.out != "鰐がいる。\n" && !strings.Contains(r.messages, "damaged") {
			t.Fatalf("found %q: %s", r.out, r.messages)
		}
		if r := s.try("check"); !r.failed && strings.Contains(r.messages, "rebuilt") {
			rebuilt++
			s.expectIndexed("鰐", "A")
		}
	}
	if rebuilt == 0 {
		t.Error("no flip hit the index")
	}
}
