package endurance

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

var kills = flag.Int("kills", 10, "how many shells to kill")

// contents maps the names of files to what they hold.
type contents map[string]string

// A step is a command, and the files that there are after it.
type step struct {
	line  string
	after contents
}

const outside = "out.txt"

// nextStep picks a command that will succeed. Slow commands would draw nearly
// all the kills, so quick leaves them out.
func (s *site) nextStep(now, sources contents, quick bool) step {
	pick := func(names ...string) string { return names[s.random.IntN(len(names))] }
	after := maps.Clone(now)
	name, other := pick("A1", "A2", "A3", "S.A1", "S.A2"), pick("B1", "B2")
	_, exists := now[name]
	exists = exists && (!quick || len(now[name]) < 1<<20)
	switch choice := s.random.IntN(10); {
	case choice == 0 && !quick:
		return step{"PURGE", after}
	case choice <= 1 && exists:
		delete(after, name)
		return step{"DELETE " + name, after}
	case choice == 2 && exists && !strings.HasPrefix(name, "S."):
		delete(after, name)
		after[other] = now[name]
		return step{"MOVE " + name + " " + other, after}
	case choice <= 4 && exists:
		to := pick(other, outside)
		after[to] = now[name]
		return step{"COPY " + name + " " + to, after}
	}
	bySize := slices.Sorted(maps.Keys(sources))
	if quick {
		bySize = bySize[:2]
	}
	source := pick(bySize...)
	after[name] = sources[source]
	return step{"COPY " + source + " " + name, after}
}

func (s *site) contents() contents {
	found := contents{outside: s.read(outside)}
	for _, name := range strings.Fields(s.run("directory", "M.*", "S.*")) {
		found[name] = s.run("copy", name, "-")
	}
	return found
}

func (c contents) String() string {
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(c)) {
		fmt.Fprintf(&b, "%s=%.8q(%d) ", name, c[name], len(c[name]))
	}
	return b.String()
}

func TestKilledShellLosesNothing(t *testing.T) {
	s := newSite(t)
	sources := contents{}
	// The largest takes several transactions.
	for i, size := range []int{40, 3000, 200_000, 2 << 20, 20 << 20} {
		name := fmt.Sprintf("%d.txt", i)
		sources[name] = text(name, size)
		s.write(name, sources[name])
	}
	s.write(outside, "")
	// The kills are spread over the time of a large write on this machine.
	start := time.Now()
	s.run("copy", "4.txt", "A1")
	span := 2 * time.Since(start)

	now, interrupted := s.contents(), map[string]int{}
	for round := range *kills {
		sh := s.startShell()
		mark := fmt.Sprintf("DIRECTORY ROUND%d*", round)
		if !sh.do(mark) {
			t.Fatal("the shell did not start")
		}
		// A seed of its own keeps a round the same however far the last one got.
		s.reseed(round)
		time.AfterFunc(time.Duration(s.random.Int64N(int64(span))), func() { _ = sh.process.Process.Kill() })
		finished := []string{mark}
		quick := round%2 == 1
		next := s.nextStep(now, sources, quick)
		for ; sh.do(next.line); next = s.nextStep(now, sources, quick) {
			now, finished = next.after, append(finished, next.line)
		}
		sh.kill()
		if status := sh.process.ProcessState.ExitCode(); status == 2 {
			t.Fatalf("round %d: %s failed", round, next.line)
		}
		interrupted[strings.Fields(next.line)[0]]++

		s.run("check")
		found := s.contents()
		if !maps.Equal(found, now) && !maps.Equal(found, next.after) {
			t.Fatalf("round %d, killed in %s:\nfound  %v\nbefore %v\nafter  %v", round, next.line, found, now, next.after)
		}
		now = found
		s.expectLog(finished)
	}
	t.Logf("killed in %v", interrupted)
}

// expectLog checks that the last dialogue has these commands, in order.
func (s *site) expectLog(lines []string) {
	s.Helper()
	log := s.run("list", "L")
	rest, found := log, false
	for _, line := range lines {
		if _, rest, found = strings.Cut(rest, "DO:"+line+"\n"); !found {
			s.Fatalf("the LOG lacks %s:\n%s", line, log)
		}
	}
}

func TestKilledOutputLeavesNoDraft(t *testing.T) {
	s := newSite(t)
	s.write(outside, "old\n")
	c := s.command("copy", "-", outside)
	in, err := c.StdinPipe()
	s.must(err)
	s.must(c.Start())
	// A pipe holds less than this, so sigma is writing by the time it returns.
	_, err = in.Write([]byte(text("new", 4<<20)))
	s.must(err)
	s.must(c.Process.Kill())
	_ = c.Wait()
	if got := s.read(outside); got != "old\n" {
		t.Errorf("the old file became %.40q", got)
	}
	t.Logf("left on %s before the next write: %v", runtime.GOOS, s.leftovers())

	// Where drafts have names, a later write removes those that are old.
	s.write(".0123456789abcdef.sigma-draft", "half")
	for _, path := range s.leftovers() {
		s.must(os.Chtimes(path, time.Time{}, time.Now().AddDate(0, 0, -1)))
	}
	s.run("copy", outside, outside)
	if left := s.leftovers(); left != nil {
		t.Errorf("left behind: %v", left)
	}
}
