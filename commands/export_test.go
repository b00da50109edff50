package commands

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSafePart(t *testing.T) {
	for part, want := range map[string]string{
		"猫": "猫", "": "_", ".": "%2E", "..": ".%2E", `..\x`: "..%5Cx", "a/b": "a%2Fb", "C:": "C%3A",
		"nul": "%6Eul", "COM1.old": "%43OM1.old", "COMET": "COMET", "end ": "end%20",
		strings.Repeat("猫", 300): strings.Repeat("猫", 67) + "~",
	} {
		if got := safePart(part); got != want || !filepath.IsLocal(got) {
			t.Errorf("%q becomes %q, want %q", part, got, want)
		}
	}
}

func TestExportFollowsNoLinkOut(t *testing.T) {
	box := newSandbox(t)
	box.play("\t$ write a.txt utf-8\n\tnew\n\t$ sigma copy a.txt P.SUB.A\n\t$ sigma copy a.txt P.B\n")
	outside := t.TempDir()
	if err := os.Mkdir("out", 0o777); err != nil {
		t.Fatal(err)
	}
	for link, target := range map[string]string{"out/SUB": outside, "out/B.txt": filepath.Join(outside, "b")} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	if got := box.play("\t$ sigma export P.* -o out\n"); !strings.Contains(got, "P.SUB.A was not written") {
		t.Errorf("no complaint in:\n%s", got)
	}
	if escaped, _ := os.ReadDir(outside); len(escaped) > 0 {
		t.Errorf("wrote %v outside the folder", escaped)
	}
	if got, err := os.ReadFile("out/B.txt"); string(got) != "new\n" {
		t.Errorf("the link was not replaced: %q, %v", got, err)
	}
}
