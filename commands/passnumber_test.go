package commands

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A transcript cannot show answers that are never echoed.
func TestPassnumberDialogues(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", "a confidential cat\na dog\n")
	expect := func(want, args string, typed ...string) {
		t.Helper()
		got := s.sigma(strings.Fields(args), typed)
		if !strings.Contains(got, want) || strings.Contains(got, "sesame") {
			t.Fatalf("want %q and no pass number in:\n%s", want, got)
		}
	}
	expect("differ", "", "SIGMA>PASSNUMBER", "PASSNUMBER:=sesame", "PASSNUMBER:=other")
	expect("is protected", "", "SIGMA>COPY a.txt S.A", "DO:PASSNUMBER", "PASSNUMBER:=sesame", "PASSNUMBER:=sesame")
	expect("set SIGMA_PASSNUMBER", "list S.A")
	expect("the pass number is wrong", "", "SIGMA>LIST S.A", "PASSNUMBER:=other")
	expect("confidential", "", "SIGMA>SEARCH cat S.A", "PASSNUMBER:=sesame", "DO:LIST S.A")
	expect("confidential", "run L", "PASSNUMBER:=sesame")
	err := filepath.WalkDir(s.config.Home, func(path string, _ fs.DirEntry, err error) error {
		data, _ := os.ReadFile(path)
		if strings.Contains(string(data), "sesame") || strings.Contains(string(data), "confidential") {
			t.Errorf("%s shows the pass number or the text", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	s.config.Passnumber = "sesame"
	expect("a confidential cat", "refile 1")
	expect("no longer", "passnumber --remove")
	s.config.Passnumber = ""
	expect("a dog", "list S.A")
	expect("ANNA.db.old-1", "setsigma --yes")
	expect("memo.db.old-1", "", "SIGMA>SETMEMO", "ASIDE(N/Y)?Y")
	expect("MEMO\t", "space --format tsv")
}
