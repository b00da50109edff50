package importer

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"sigma/areas"
	"sigma/charset"
)

// A site is an empty working folder and a database, which is checked at the end.
type site struct {
	*testing.T
	store    *areas.Store
	messages string
}

func newSite(t *testing.T) *site {
	t.Chdir(t.TempDir())
	s := &site{T: t, store: areas.New(areas.Config{Home: t.TempDir(), User: "one"})}
	t.Cleanup(func() {
		defer s.store.Release()
		s.must(s.store.Check(context.Background()))
	})
	return s
}

func (s *site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *site) write(path, content string) {
	s.must(os.MkdirAll(filepath.Dir(path), 0o777))
	s.must(os.WriteFile(path, []byte(content), 0o666))
}

func (s *site) name(text string) areas.Name {
	n, err := areas.ParseName(text)
	s.must(err)
	return n
}

func (s *site) find(name string) areas.File {
	s.Helper()
	f, err := s.store.Find(s.Context(), s.name(name))
	s.must(err)
	return f
}

// run imports a path, and expects so many files imported, unchanged and failed.
func (s *site) run(path string, opts Options, want ...int) {
	s.Helper()
	s.messages = ""
	opts.Warn = func(format string, args ...any) { s.messages += fmt.Sprintf(format+"\n", args...) }
	opts.Fail = func(err error) { opts.Warn("%v", err) }
	opts.Progress = func(int64) func(int64) { return func(int64) {} }
	summary, err := Run(s.Context(), s.store, []areas.Name{s.name(path)}, opts)
	s.must(err)
	got := []int{0, summary.Unchanged, summary.Failed}
	for _, n := range summary.Imported {
		got[0] += n
	}
	if !slices.Equal(got, want) {
		s.Fatalf("imported, unchanged, failed: %v, want %v\n%s", got, want, s.messages)
	}
}

func (s *site) said(parts ...string) {
	s.Helper()
	for _, part := range parts {
		if !strings.Contains(s.messages, part) {
			s.Errorf("no %q in:\n%s", part, s.messages)
		}
	}
}

func (s *site) reads(f areas.File, want string) {
	s.Helper()
	r, err := f.Open(s.Context())
	s.must(err)
	data, err := io.ReadAll(r)
	s.must(err)
	guess, _ := f.Encoding()
	if got, _, _ := guess.Encoding.AppendUTF8(nil, data, 0); string(got) != want {
		s.Errorf("%s in %s is %.80q, want %.80q", f, guess.Encoding.Name(), got, want)
	}
}

func encoded(e *charset.Encoding, text string) string {
	out, _, _ := e.AppendEncoded(nil, text, 0)
	return string(out)
}

func zipped(namesAndTexts ...string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		w, _ := archive.Create(pair[0])
		io.WriteString(w, pair[1])
	}
	archive.Close()
	return b.String()
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	io.WriteString(w, text)
	w.Close()
	return b.String()
}

func TestShortFiles(t *testing.T) {
	s := newSite(t)
	for text, e := range map[string]*charset.Encoding{
		"点検連番,型式": charset.ShiftJIS, "あいうえおｱｲｳｴｵ": charset.ShiftJIS, "Mädchen": charset.Windows1252,
		"森鷗外": charset.EUCJP, "猫がいる": charset.ShiftJIS, "猫": charset.UTF8,
	} {
		s.write("in/"+text+".txt", encoded(e, text))
	}
	s.run("in/", Options{}, 6, 0, 0)
	files, err := s.store.List(s.Context(), s.name("*"))
	s.must(err)
	for _, f := range files {
		s.reads(f, f.String())
	}
}

func TestNames(t *testing.T) {
	s := newSite(t)
	s.write("a.zip", zipped("\x83\x5c.txt", "so", "../../up.txt", "up", "__MACOSX/._up.txt", "\x00", "up.txt", "again"))
	s.run("a.zip", Options{}, 3, 0, 0)
	s.write("in/か\u3099き.txt", "gaki")
	s.write("in/b/c.zip", zipped(`d\e.txt.gz`, gzipped("deep")))
	s.write("in/vol.2", "two")
	s.run("in/", Options{}, 3, 0, 0)
	for name, text := range map[string]string{"ソ": "so", "UP": "up", "UP-2": "again", "がき": "gaki", "B.C.D.E": "deep", "VOL.2": "two"} {
		s.reads(s.find(name), text)
	}
}

func TestNamesLast(t *testing.T) {
	s := newSite(t)
	s.write("in/a.txt", "text")
	s.run("in/", Options{}, 1, 0, 0)
	s.write("in/a.csv", "table")
	s.run("in/", Options{}, 1, 1, 0)
	s.said("named a-2")
	s.write("in/a.csv", "new table")
	s.write("in/a.txt", "text")
	s.run("in/", Options{}, 1, 1, 0)
	s.must(os.Rename("in", "moved"))
	s.run("moved/", Options{}, 2, 0, 0)
	s.write("other/a.txt", "other")
	s.run("other/", Options{}, 1, 0, 0)
	for name, text := range map[string]string{"A": "text", "A-2": "new table", "A-3": "other"} {
		s.reads(s.find(name), text)
	}
}

func TestOriginalIsKept(t *testing.T) {
	s := newSite(t)
	for _, lines := range []int{1, spoolBytes / 30} {
		original := "道\r\n某\r\n\r\n" + strings.Repeat("※［＃「廴＋囘」、第4水準2-12-11］る\r\n", lines)
		s.write("a.txt", encoded(charset.ShiftJIS, original))
		s.run("a.txt", Options{Markup: "aozora"}, 1, 0, 0)
		s.must(s.store.Move(s.Context(), s.find("A"), s.name("S.A")))
		f := s.find("S.A")
		s.reads(f, strings.Repeat("𢌞る\n", lines))
		s.reads(f.Original(), original)
		if f.Markup() != "aozora" || f.Extension() != ".txt" || maps.Collect(f.Meta())["author"] != "某" {
			t.Errorf("source %v, metadata %v", f.Source(), maps.Collect(f.Meta()))
		}
	}
}

func TestEncodingIsRememberedAndCorrected(t *testing.T) {
	s := newSite(t)
	s.write("a.txt", encoded(charset.EUCJP, "猫がいる"))
	s.run("a.txt", Options{Encoding: charset.Windows1252}, 1, 0, 0)
	s.run("a.txt", Options{}, 0, 1, 0)
	s.must(os.Remove("a.txt"))
	s.run("A", Options{Encoding: charset.EUCJP}, 1, 0, 0)
	s.reads(s.find("A"), "猫がいる")
}

func TestBadInput(t *testing.T) {
	s := newSite(t)
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "a.txt", UncompressedSize64: 1 << 40})
	s.must(errors.Join(err, archive.Close()))
	const tei = `<TEI xmlns="http://www.tei-c.org/ns/1.0"><text>`
	for name, content := range map[string]string{
		"good.txt": "good", "cut.zip": zipped("a.txt", "a")[:40], "bomb.zip": bomb.String(), "cut.gz": gzipped("text")[:15],
		"bomb.gz": strings.Repeat(gzipped(strings.Repeat("a", 1<<20)), 200), "picture.png": "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01",
		"open.xml": tei + "<p>a", "deep.xml": tei + strings.Repeat("<p>", 5000),
	} {
		s.write("in/"+name, content)
	}
	s.run("in/", Options{}, 1, 0, 7)
	s.said("cut.zip: damaged", "bomb.zip: expands", "cut.gz: damaged", "bomb.gz: expands", "picture.png: is binary", "open.xml: ", "deep.xml: ")
}

func TestInterruptedImportResumes(t *testing.T) {
	s := newSite(t)
	var members []string
	for i := range batchFiles + 10 {
		members = append(members, fmt.Sprint(i), "")
	}
	s.write("a.zip", zipped(members...))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done := 0
	_, err := Run(ctx, s.store, []areas.Name{s.name("a.zip")}, Options{Progress: func(int64) func(int64) {
		return func(int64) {
			if done++; done > batchFiles {
				cancel()
			}
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	s.run("a.zip", Options{}, 10, batchFiles, 0)
}

func TestTables(t *testing.T) {
	s := newSite(t)
	s.write("in/sub/a.txt", "a")
	for i, text := range []string{
		"file,year,note\nsub/a.txt,%d,\"x, y\"\nlost.txt,1,z\n",
		"My books;;\r\n\r\nyear; File ;note\r\n%d;sub\\a.txt;x, y\r\n;;\r\n1;lost.txt;z",
		"sep=\t\rfile\tyear\tnote\t\rA\t%d\t\"x,\ny\"\t\rlost.txt\t\t\r",
	} {
		table, err := ParseTable("t.csv", fmt.Sprintf(text, i))
		s.must(err)
		s.run("in/", Options{Table: table}, 1, 0, 0)
		s.said(`no file is called "lost.txt"`)
		s.run("in/", Options{Table: table}, 0, 1, 0)
		if got := maps.Collect(s.find("SUB.A").Meta()); !maps.Equal(got, map[string]string{"year": fmt.Sprint(i), "note": "x, y"}) {
			t.Errorf("%q gave %v", text, got)
		}
	}
	for _, text := range []string{"", "a,b\n1,2\n", "file,a\nx,\"open\ny,2\n", "file,a,A\n", "file,a\nx,1,2\n"} {
		if _, err := ParseTable("t.csv", text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestLateJISX0213(t *testing.T) {
	s := newSite(t)
	text := strings.Repeat("吾輩は猫である。\n", 9000) + "アイヌ語のセ゚\n"
	for _, e := range []*charset.Encoding{charset.ShiftJIS2004, charset.EUCJIS2004} {
		for _, kind := range []string{"none", "aozora"} {
			name := e.Name() + kind
			s.write(name+".txt", encoded(e, text))
			s.run(name+".txt", Options{Markup: kind}, 1, 0, 0)
			s.reads(s.find(name), text)
		}
	}
}

func TestInvalidBytesInMarkup(t *testing.T) {
	s := newSite(t)
	s.write("a.txt", encoded(charset.ShiftJIS, strings.Repeat("吾輩は猫である。\n", 100))+"\xFF\n")
	s.run("a.txt", Options{Markup: "aozora"}, 1, 0, 0)
	s.said("a.txt: warning: bytes that are not shift_jis, the first at offset 1700")
}
