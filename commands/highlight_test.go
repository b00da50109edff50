package commands

import (
	"os"
	"strings"
	"testing"

	"sigma/areas"
)

func TestColorAlways(t *testing.T) {
	home := t.TempDir()
	t.Chdir(t.TempDir())
	run := func(args ...string) string {
		var out strings.Builder
		New(areas.Config{Home: home, Stdout: &out}, &out).Main(t.Context(), args)
		return out.String()
	}
	os.WriteFile("a.txt", []byte("黒猫とcatの話\n犬\n"), 0o666)
	const want = "黒\x1b[1;31m猫\x1b[mと\x1b[1;31mcat\x1b[mの話\n"
	for _, encoding := range []string{"utf-8", "shift_jis", "iso-2022-jp", "utf-16le"} {
		run("list", "a.txt", "--to", encoding, "-o", "b.txt")
		if got := run("search", "-k猫", "-kcat", "b.txt", "--encoding", encoding, "--keep", "--color=always"); got != want {
			t.Errorf("SEARCH in %s: %q", encoding, got)
		}
		if got := run("refile", "--color=always"); got != want {
			t.Errorf("REFILE in %s: %q", encoding, got)
		}
	}
	run("search", "猫", "a.txt", "--color=always", "-o", "c.txt")
	if got := run("list", "c.txt"); got != "黒猫とcatの話\n" {
		t.Errorf("a file got %q", got)
	}
}
