package endurance

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
)

func TestTwoShellsAndABatchJob(t *testing.T) {
	s := newSite(t)
	const rounds = 15
	workers := []string{"ONE", "TWO", "JOB"}
	texts := map[string]string{}
	for _, w := range workers {
		texts[w] = text(w, 100_000)
		s.write(w+".txt", texts[w])
	}
	one, two := s.startShell(), s.startShell()
	do := map[string]func(string) bool{
		"ONE": one.do,
		"TWO": two.do,
		"JOB": func(line string) bool { return !s.try(strings.Fields(line)...).failed },
	}
	// There is no database yet, so they race to create it too.
	var group sync.WaitGroup
	for _, w := range workers {
		group.Go(func() {
			for i := range rounds {
				for _, line := range []string{
					fmt.Sprintf("COPY %s.txt COMMON", w),
					fmt.Sprintf("COPY COMMON SEEN.%s%d", w, i),
					fmt.Sprintf("COPY %s.txt S.%s%d", w, w, i),
				} {
					if !do[w](line) {
						t.Errorf("%s: %s failed", w, line)
						return
					}
				}
			}
		})
	}
	group.Wait()
	s.run("check")
	for _, w := range workers {
		if s.run("list", "S."+w+"*") != strings.Repeat(texts[w], rounds) {
			t.Errorf("the files of %s are not what it wrote", w)
		}
		seen := s.run("list", "SEEN."+w+"*")
		for i := range rounds {
			writer, _, _ := strings.Cut(seen, " ")
			var whole bool
			if seen, whole = strings.CutPrefix(seen, texts[writer]); !whole || texts[writer] == "" {
				t.Fatalf("copy %d by %s is no whole version of COMMON", i, w)
			}
		}
	}
}

// In the next tests the first process never goes on by itself, so a second one
// that waited for it would hang.

func TestNobodyWaitsForAPrompt(t *testing.T) {
	s := newSite(t)
	sh := s.startShell()
	if !sh.do("COPY done.txt FIRST") || !sh.do("DIRECTORY") {
		t.Fatal("the shell ended")
	}
	s.run("copy", "FIRST", "SECOND")

	// Now it has looked FIRST up, and asks where to copy it.
	_, err := io.WriteString(sh.in, "COPY\nFIRST\n")
	s.must(err)
	s.run("copy", "SECOND", "THIRD")
	if !sh.do("FOURTH") {
		t.Fatal("the shell ended")
	}
	s.expect("FOURTH", "done\n")
}

func TestNobodyWaitsForBlockedOutput(t *testing.T) {
	s := newSite(t)
	long := text("long", 6<<20)
	s.write("long.txt", long)
	s.write("short.txt", "short\n")
	for _, args := range [][]string{{"list", "LONG"}, {"copy", "LONG", "-"}, {"search", "地図", "LONG"}} {
		s.run("copy", "long.txt", "LONG")
		want := s.run(args...)
		c := s.command(args...)
		out, err := c.StdoutPipe()
		s.must(err)
		s.must(c.Start())
		first := make([]byte, 1)
		_, err = io.ReadFull(out, first)
		s.must(err)

		s.run("copy", "short.txt", "LONG")
		rest, err := io.ReadAll(out)
		s.must(err)
		s.must(c.Wait())
		if string(first)+string(rest) != want {
			t.Errorf("%v did not go on with the text that it began", args)
		}
	}
}

func TestNobodyWaitsForBlockedInput(t *testing.T) {
	s := newSite(t)
	long := text("long", 20<<20)
	c := s.command("copy", "-", "SLOW")
	in, err := c.StdinPipe()
	s.must(err)
	s.must(c.Start())
	_, err = io.WriteString(in, long)
	s.must(err)

	// Nor may this write sweep away what the other has stored so far.
	s.write("short.txt", "short\n")
	s.run("copy", "short.txt", "QUICK")
	s.must(in.Close())
	s.must(c.Wait())
	s.expect("SLOW", long)
	s.run("check")
}
