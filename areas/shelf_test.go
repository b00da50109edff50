package areas

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"
)

func (x *fixture) shelf(name string) Shelf {
	x.t.Helper()
	sh, err := x.Shelf(x.name(name))
	x.must(err)
	return sh
}

func (x *fixture) shelve(sh Shelf, name, content string) {
	x.t.Helper()
	c := sh.Begin(x.ctx)
	x.must(c.Put(name, []byte(content)))
	x.must(c.Commit())
}

func (x *fixture) shelved(sh Shelf, name string) File {
	x.t.Helper()
	f, found, err := sh.Get(x.ctx, name)
	if x.must(err); !found {
		x.t.Fatalf("%s is not on the shelf", name)
	}
	return f
}

// spoilMark flips a byte wherever the database file holds mark.
func (x *fixture) spoilMark(db *database, mark string) {
	x.Release()
	data, err := os.ReadFile(db.path)
	x.must(err)
	x.must(os.WriteFile(db.path, bytes.ReplaceAll(data, []byte(mark), []byte("#"+mark[1:])), 0o600))
}

func TestShelfSurvivesRewrites(t *testing.T) {
	x := newFixture(t)
	x.write("S.A", "real")
	sh, ids := x.shelf("S.*"), map[string]TextID{}
	contents := map[string]string{"i/a": "small", "i/A": "", "i/b": noise(1, stageLimit+5), "w": noise(2, chunkSize)}
	for name, content := range contents {
		x.shelve(sh, name, "old")
		x.shelve(sh, name, content)
		ids[name], _ = x.shelved(sh, name).TextID()
	}
	for _, passnumber := range []string{"1234", ""} {
		x.must(x.SetPassnumber(x.ctx, passnumber))
		_, _, err := x.Purge(x.ctx)
		x.must(err)
		for name, content := range contents {
			f := x.shelved(sh, name)
			if id, _ := f.TextID(); id != ids[name] || x.content(f) != content {
				t.Fatalf("%s has changed", name)
			}
		}
		if names, err := sh.Names(x.ctx, "i/"); !slices.Equal(names, []string{"i/A", "i/a", "i/b"}) {
			t.Fatal(names, err)
		}
		x.must(x.Check(x.ctx))
	}
	x.lists("S.*", "S.A")
	if size := x.ShelfSize(x.ctx, Shared); size != stageLimit+chunkSize+10 {
		t.Errorf("the shelf holds %d bytes", size)
	}
}

func TestShelfChangeIsAllOrNothing(t *testing.T) {
	x := newFixture(t)
	sh := x.shelf("*")
	if _, found, err := sh.Get(x.ctx, "a"); found || err != nil {
		t.Fatal(found, err)
	}
	x.shelve(sh, "a", "one")
	id, _ := x.shelved(sh, "a").TextID()
	for _, expected := range []TextID{{}, {Run: 1}, id} {
		c := sh.Begin(x.ctx)
		c.Expect("a", expected)
		c.Delete("a")
		x.must(c.Put("b", []byte("overridden")))
		x.must(c.Put("b", []byte("two")))
		if err := c.Commit(); errors.Is(err, ErrConflict) != (expected != id) || x.countRuns() != 1 {
			t.Fatalf("expecting %v: %v, with %d runs", expected, err, x.countRuns())
		}
	}
	x.lists("B.*")
	if changed := x.Changed(); changed != nil {
		t.Error("the shelf counts as named files")
	}
	if other := x.shelf("S.'TWO.*'"); other.Writable() || other.Begin(x.ctx).Commit() == nil {
		t.Error("another owner's shelf can be written")
	}
}

func TestShelfDamageHarmsNothingElse(t *testing.T) {
	for _, mark := range []string{"its-name", "its text"} {
		for _, rewrite := range []bool{false, true} {
			x := newFixture(t)
			sh := x.shelf("S.*")
			x.shelve(sh, "its-name", "its text")
			x.shelve(sh, "sound", "sound")
			x.spoilMark(sh.db, mark)
			x.write("S.A", "real")
			err := x.Check(x.ctx)
			fault, ok := errors.AsType[*ShelfFault](err)
			if !ok || fault.Shelf != sh || errors.Is(err, ErrDamaged) {
				t.Fatal(err)
			}
			if rewrite {
				x.must(x.SetPassnumber(x.ctx, "1234"))
			} else {
				c := sh.Begin(x.ctx)
				c.Expect(fault.Name, TextID{})
				c.Delete(fault.Name)
				x.must(c.Commit())
			}
			x.holds("S.*", "real")
			x.shelved(sh, "sound")
		}
	}
}

func TestBrokenShelfTreeIsReplaced(t *testing.T) {
	x := newFixture(t)
	sh := x.shelf("*")
	x.shelve(sh, string(bytes.Repeat([]byte("n"), maxName)), "too long a name for an inline bucket")
	var root int64
	x.must(x.memo.view(x.ctx, func(t tables) error { root = int64(t.bucket(bucketShelf).Root()); return nil }))
	x.Release()
	file, err := os.OpenFile(x.memo.path, os.O_WRONLY, 0)
	x.must(err)
	_, err = file.WriteAt(make([]byte, boltHeader), root*4096)
	x.must(errors.Join(err, file.Close()))
	x.write("A", "real")
	if err := x.Check(x.ctx); !errors.Is(err, ErrShelfDamaged) || errors.Is(err, ErrDamaged) {
		t.Fatal(err)
	}
	x.shelve(sh, "new", "new")
	x.holds("*", "real")
}

func TestExpansionIsReusedUntilNamesChange(t *testing.T) {
	x := newFixture(t)
	first := func() *File {
		defer x.Release()
		files, err := x.Expand(x.ctx, x.name("A.*"))
		x.must(err)
		return &files[0]
	}
	x.write("A.1", "one")
	before := first()
	if !before.Fits("a.?") || before.Fits("B*") || !slices.Equal(x.Changed(), []Shelf{x.shelf("*")}) {
		t.Error("Fits or Changed is wrong")
	}
	x.write("+W", "pushed")
	x.shelve(x.shelf("*"), "a", "derived")
	if first() != before || x.Changed() != nil {
		t.Error("a push counts as a change of names")
	}
	x.write("A.1", "own")
	x.holds("A.*", "own")
	x.Release()
	other := x.beside()
	other.write("A.1", "other")
	x.holds("A.*", "other")
}
