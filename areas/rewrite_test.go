package areas

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func (x *fixture) fileShows(db *database, s string) bool {
	data, err := os.ReadFile(db.path)
	x.must(err)
	return bytes.Contains(bytes.ToLower(data), []byte(strings.ToLower(s)))
}

// pack stores small files in one run: name, content, name, content...
func (x *fixture) pack(files ...string) {
	batch := x.NewBatch(x.ctx)
	for i := 0; i < len(files); i += 2 {
		x.must(batch.Add(x.name(files[i]), strings.NewReader(files[i+1]), WriteOptions{}))
	}
	x.must(batch.Commit())
}

func TestPassnumberHidesAndKeepsEverything(t *testing.T) {
	x := newFixture(t)
	large := noise(1, 2*chunkSize+5) + "large secret"
	x.pack("S.DIARY.B", "second secret", "S.DIARY.A", "first secret", "S.EMPTY", "")
	x.write("S.LARGE", "replaced secret")
	x.write("S.LARGE", large)
	foundBefore := x.find("S.DIARY.A")
	for _, passnumber := range []string{"1234", "5678", ""} {
		x.must(x.SetPassnumber(x.ctx, passnumber))
		x.write("S.DIARY.C", "third secret")
		for _, word := range []string{"secret", "diary"} {
			if shown := x.fileShows(x.shared(""), word); shown != (passnumber == "") {
				t.Errorf("pass number %q: the file shows %q: %v", passnumber, word, shown)
			}
		}
		x.holds("S.DIARY.*", "first secret", "second secret", "third secret")
		x.holds("S.large", large)
		if got := x.content(foundBefore); got != "first secret" {
			t.Errorf("a file found earlier holds %q", got)
		}
		x.must(x.Check(x.ctx))
	}
}

func TestReaderNeedsThePassnumber(t *testing.T) {
	x := newFixture(t)
	x.write("S.A", "text")
	x.must(x.SetPassnumber(x.ctx, "１２３４"))
	x.Release()
	answers := []string{"4321", "1234"}
	reader := fixtureWith(t, Config{Home: t.TempDir(), Shared: x.config.Shared, User: "two",
		AskPassnumber: func(context.Context, string) (answer string, _ error) {
			answer, answers = answers[0], answers[1:]
			return answer, nil
		}})
	if _, err := reader.Find(x.ctx, x.name("S.'ONE.A'")); !errors.Is(err, ErrPassnumber) {
		t.Errorf("with a wrong number: %v", err)
	}
	reader.holds("S.'ONE.A'", "text")
	reader.Release()
	reader.holds("S.'ONE.*'", "text")
}

func TestWriteBegunBeforeProtectionLeavesNoPlaintext(t *testing.T) {
	x := newFixture(t)
	w := x.start("S.A", strings.Repeat("secret", 3*chunkSize))
	x.must(x.SetPassnumber(x.ctx, "1234"))
	if err := w.Commit(); err == nil || x.fileShows(x.shared(""), "secret") {
		t.Errorf("Commit: %v, or the text is in the file", err)
	}
}

func TestPurgeFreesOnlyWhatIsDead(t *testing.T) {
	x := newFixture(t)
	x.pack("DEAD", "dead text", "KEPT", "kept text", "PINNED", "pinned text")
	x.write("LARGE", noise(2, 3*chunkSize))
	x.write("+I", "hits", x.find("PINNED"))
	dead, kept := x.find("DEAD"), x.find("KEPT")
	x.must(x.Delete(x.ctx, dead, x.find("PINNED"), x.find("LARGE")))
	unfinished := noise(3, stageLimit+chunkSize)
	w := x.start("LATER", unfinished)
	x.must(os.WriteFile(x.memo.path+rewriteSuffix, []byte("left by a crash"), 0o600))

	files, freed, err := x.beside().Purge(x.ctx)
	if err != nil || files != 3 || freed < 3*chunkSize || x.fileShows(x.memo, "dead text") {
		t.Fatalf("%d files, %d bytes, %v; or the dead text is still there", files, freed, err)
	}
	x.must(w.Commit())
	x.holds("LATER", unfinished)
	pins, err := x.find("I").Pins(x.ctx)
	x.must(err)
	if got := x.content(kept) + ", " + x.content(pins[0]); got != "kept text, pinned text" {
		t.Errorf("left: %s", got)
	}
	if err := x.Copy(x.ctx, dead, x.name("AGAIN")); !errors.Is(err, errGone) {
		t.Errorf("copying a purged file: %v", err)
	}
	x.must(x.Delete(x.ctx, x.find("I"), x.find("LATER")))
	if _, _, err := x.Purge(x.ctx); err != nil || x.fileShows(x.memo, "pinned text") {
		t.Errorf("second purge: %v, or the text is still there", err)
	}
}

func TestUndoLosesNoExternalFile(t *testing.T) {
	x := fixtureWith(t, Config{Home: t.TempDir()})
	path := filepath.Join(t.TempDir(), "a.txt")
	x.onDisk(path, "old")
	x.must(x.Delete(x.ctx, x.find(path)))
	x.onDisk(path, "new")
	_, err := x.Undo(x.ctx)
	x.must(err)
	x.holds(path, "old")
	x.holds("B.*", "new")
}

func TestResetKeepsTheOldArea(t *testing.T) {
	x := newFixture(t)
	if kept, err := x.Reset(x.ctx, Memo); kept != "" || err != nil {
		t.Fatalf("an unused area: %q, %v", kept, err)
	}
	x.write("A", "text")
	kept, err := x.Reset(x.ctx, Memo)
	x.must(err)
	x.lists("M.*")
	x.Release()
	x.must(os.Rename(kept, x.memo.path))
	x.holds("A", "text")
}

func TestReadOnlySharedFolder(t *testing.T) {
	x := newFixture(t)
	x.write("S.A", "text")
	x.must(errors.Join(os.Chmod(x.shared("").path, 0o440), os.Chmod(x.config.Shared, 0o550)))
	defer os.Chmod(x.config.Shared, 0o750)
	reader := fixtureWith(t, Config{Home: t.TempDir(), Shared: x.config.Shared, User: "two"})
	reader.must(reader.Copy(x.ctx, reader.find("S.'ONE.A'"), x.name("MINE")))
	reader.holds("MINE", "text")
	_, _, err := reader.Purge(x.ctx)
	reader.must(err)
}
