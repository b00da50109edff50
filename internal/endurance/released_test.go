package endurance

import (
	"bytes"
	"compress/gzip"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var regenerate = flag.Bool("regenerate", false, "write the databases in testdata/databases/v1 anew")

const (
	releasedFolder = "../../testdata/databases/v1"
	passNumber     = "19860401"
)

// ANNA's area is plain and BERT's is protected.
var releasedFiles = []string{memoFile, "shared/ANNA.db", "shared/BERT.db"}

// releasedTexts must never change, since the kept databases hold them.
func releasedTexts() contents {
	return contents{
		"EMPTY": "",
		"日記":    text("diary", 300),
		"SJIS":  "\x92\x6e\x90\x7d\x82\xf0\x93\xc7\x82\xde\x81\x42\r\n",
		"LONG":  strings.Repeat("two chunks\n", 100_000),
	}
}

func packedPath(file string) string { return filepath.Join(releasedFolder, filepath.Base(file)+".gz") }

func (s *site) as(user, pass string) {
	s.env = []string{"SIGMA_USER=" + user, "SIGMA_PASSNUMBER=" + pass}
}

func (s *site) makeReleased() {
	for name, content := range releasedTexts() {
		s.write("source.txt", content)
		s.run("copy", "source.txt", name)
	}
	if r := s.script("COPY 日記 S.DIARY", "COPY 日記 GONE", "DELETE GONE", "GET SJIS"); r.failed {
		s.Fatal(r.messages)
	}
	if r := s.script("SEARCH 地図 日記"); r.failed {
		s.Fatal(r.messages)
	}
	s.run("index", "LONG", "SJIS", "S.*")
	s.as("BERT", "")
	s.run("copy", "日記", "S.SECRET")
	s.run("index", "S.*")
	if r := s.script("PASSNUMBER", passNumber, passNumber); r.failed {
		s.Fatal(r.messages)
	}
	s.must(os.MkdirAll(releasedFolder, 0o777))
	for _, file := range releasedFiles {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := io.WriteString(w, s.read(file))
		s.must(err)
		s.must(w.Close())
		s.must(os.WriteFile(packedPath(file), packed.Bytes(), 0o666))
	}
}

func TestReleasedDatabasesOpen(t *testing.T) {
	if *regenerate {
		newSite(t).makeReleased()
	}
	s, texts := newSite(t), releasedTexts()
	for _, file := range releasedFiles {
		packed, err := os.ReadFile(packedPath(file))
		s.must(err)
		r, err := gzip.NewReader(bytes.NewReader(packed))
		s.must(err)
		content, err := io.ReadAll(r)
		s.must(err)
		s.write(file, string(content))
	}
	// These come before CHECK, which would quietly rebuild an unreadable index.
	s.expectIndexed("地図", "SJIS", "LONG", "S.DIARY")
	s.checkIndex()
	for name, content := range texts {
		s.expect(name, content)
	}
	s.expect("S.DIARY", texts["日記"])
	s.expect("W", texts["SJIS"])
	for query, want := range map[string]string{"list SJIS": "地図を読む。", "list L.*": "DO:DELETE GONE", "directory I": "I"} {
		if got := s.run(strings.Fields(query)...); !strings.Contains(got, want) {
			t.Errorf("%s gives %q, without %q", query, got, want)
		}
	}
	s.run("undo")
	s.expect("GONE", texts["日記"])

	if strings.Contains(s.read("shared/BERT.db"), "図書館") || !s.try("list", "S.'BERT.SECRET'").failed {
		t.Error("the protected area can be read without its pass number")
	}
	s.as("BERT", passNumber)
	s.expect("S.SECRET", texts["日記"])
	s.expectIndexed("地図", "S.SECRET", "S.'ANNA.DIARY'")
	s.run("copy", "LONG", "S.LONG")
	s.run("check")
}
