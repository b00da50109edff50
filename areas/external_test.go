package areas

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"
)

func inScratchFolder(t *testing.T) *fixture {
	t.Chdir(t.TempDir())
	return newFixture(t)
}

func needsLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and modes")
	}
}

func TestExternalNamesCreateNoDatabase(t *testing.T) {
	x := inScratchFolder(t)
	for _, path := range []string{"d/z.txt", "d/a/[1].txt", "d/b.dat", "d/.hidden.txt", "plain"} {
		x.onDisk(path, path)
	}
	unfinished := x.start("d/new.txt", "new")
	x.lists("d/", "d/.hidden.txt", "d/a/[1].txt", "d/b.dat", "d/z.txt")
	x.must(unfinished.Commit())
	x.lists("d/*.txt", "d/new.txt", "d/z.txt")
	x.lists("*/?/[1]*", "d/a/[1].txt")
	x.lists("plain")
	if f := x.find("plain"); x.content(f) != "plain" || f.InFolder() || !x.list("./d")[0].InFolder() {
		t.Error("wrong file")
	}
	for _, name := range []string{"none.txt", "NONE", "*.csv", "W", "L", "B.2", "S.A"} {
		if _, err := x.Expand(x.ctx, x.name(name)); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := os.Stat(x.config.Home); err == nil {
		t.Error("the home folder was created")
	}
}

func TestFolderWithBadLinks(t *testing.T) {
	needsLinks(t)
	x := inScratchFolder(t)
	x.onDisk("d/sub/a", "a")
	x.must(os.Symlink("..", "d/sub/loop"))
	x.must(os.Symlink("nowhere", "d/broken"))
	x.lists("d/", "d/broken", "d/sub/a")
	if _, err := x.list("d/")[0].Open(x.ctx); err == nil || !strings.HasPrefix(err.Error(), "d/broken: ") {
		t.Errorf("got %v", err)
	}
}

func TestOverwriteThroughLink(t *testing.T) {
	needsLinks(t)
	x := inScratchFolder(t)
	x.onDisk("d/real.txt", "old")
	x.must(os.Chmod("d/real.txt", 0o604))
	x.must(os.Symlink("real.txt", "d/link.txt"))
	x.start("d/link.txt", "abandoned").Abort()
	x.holds("d/real.txt", "old")
	x.write("d/link.txt", "new")
	x.holds("d/real.txt", "new")
	x.holds("B.*", "old")
	x.holds(x.find("B").Origin(), "new")
	info, err := os.Stat("d/real.txt")
	x.must(err)
	if left, _ := os.ReadDir("d"); info.Mode() != 0o604 || len(left) != 2 {
		t.Errorf("mode %v, files %v", info.Mode(), left)
	}
}

func TestMoveAndDeleteExternal(t *testing.T) {
	x := inScratchFolder(t)
	x.onDisk("a.txt", "a")
	x.onDisk("c.txt", "c")
	if x.Move(x.ctx, x.find("a.txt"), x.name("./a.txt")) == nil {
		t.Error("a file was moved onto itself")
	}
	route := []string{"a.txt", "b.txt", "STORED", "d.txt", "c.txt"}
	for i, dst := range route[1:] {
		x.must(x.Move(x.ctx, x.find(route[i]), x.name(dst)))
	}
	x.holds("./", "a")
	x.must(x.Delete(x.ctx, x.find("c.txt")))
	x.holds("./")
	x.holds("*")
	x.holds("B.*", "a", "c")
}

func TestFingerprint(t *testing.T) {
	x := inScratchFolder(t)
	x.onDisk("d/a", "a")
	mark, _ := x.list("d/")[0].Fingerprint()
	_, err := mark.File()
	x.must(err)
	x.onDisk("d/a", "longer")
	if _, err := mark.File(); !errors.Is(err, errChanged) {
		t.Errorf("got %v", err)
	}
}

func TestStreams(t *testing.T) {
	var out strings.Builder
	x := fixtureWith(t, Config{Home: t.TempDir(), Stdin: strings.NewReader("typed"), Stdout: &out})
	x.must(x.Copy(x.ctx, x.find("-"), x.name("W")))
	x.must(x.Move(x.ctx, x.find("W"), x.name("T")))
	x.holds("B", "typed")
	if out.String() != "typed" {
		t.Errorf("got %q", &out)
	}
}
