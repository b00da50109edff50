package areas

import (
	"os"
	"testing"
)

func (x *fixture) journal(commands ...string) *Journal {
	j := x.NewJournal()
	for _, lines := range commands {
		x.must(j.Append([]byte(lines)))
	}
	return j
}

func TestLiveDialoguesKeepSeparateLogs(t *testing.T) {
	x := newFixture(t)
	first, second := x.journal("a\n", "b\n"), x.beside().journal("c\n")
	x.holds("L.*")
	x.must(second.Commit(x.ctx))
	x.holds("L.*", "c\n")
	x.must(first.Commit(x.ctx))
	x.holds("L.*", "a\nb\n", "c\n")
}

func TestKilledDialogueIsAdoptedOnce(t *testing.T) {
	x := newFixture(t)
	j := x.journal("finished\n", "torn\n")
	path := j.file.Name()
	x.must(j.file.Truncate(j.size - 3))
	x.must(j.Close())
	left, err := os.ReadFile(path)
	x.must(err)
	x.holds("L.*", "finished\n")

	// As if the adopter had died before it could remove the journal.
	x.onDisk(path, string(left))
	x.must(x.journal("next\n").Commit(x.ctx))
	x.holds("L.*", "next\n", "finished\n")
	if rest, _ := os.ReadDir(x.journalFolder()); len(rest) != 0 {
		t.Errorf("left: %v", rest)
	}
}
