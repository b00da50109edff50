package areas

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// A fixture is a Store whose helpers fail the test, and which is checked when
// the test ends.
type fixture struct {
	*Store
	t       testing.TB
	ctx     context.Context
	dropped []string
	damaged bool // on purpose
}

func newFixture(t testing.TB) *fixture {
	return fixtureWith(t, Config{Home: filepath.Join(t.TempDir(), "home"), User: "one", KeepOverwritten: true})
}

func fixtureWith(t testing.TB, config Config) *fixture {
	x := &fixture{t: t, ctx: context.Background()}
	config.Dropped = func(name string, _ int64) { x.dropped = append(x.dropped, name) }
	x.Store = New(config)
	t.Cleanup(func() {
		defer x.Release()
		if err := x.Check(x.ctx); (err != nil) != x.damaged {
			t.Errorf("Check: %v", err)
		}
	})
	return x
}

// beside returns what another process would have.
func (x *fixture) beside() *fixture { return fixtureWith(x.t, x.config) }

func (x *fixture) must(err error) {
	x.t.Helper()
	if err != nil {
		x.t.Fatal(err)
	}
}

// name parses a name; "+W" pushes.
func (x *fixture) name(s string) Name {
	x.t.Helper()
	if s[0] == '+' {
		return Name{Kind: x.name(s[1:]).Kind}
	}
	n, err := ParseName(s)
	x.must(err)
	return n
}

func (x *fixture) find(name string) File {
	x.t.Helper()
	f, err := x.Find(x.ctx, x.name(name))
	x.must(err)
	return f
}

func (x *fixture) list(name string) []File {
	x.t.Helper()
	files, err := x.List(x.ctx, x.name(name))
	x.must(err)
	return files
}

// start creates a file and writes to it, but does not commit.
func (x *fixture) start(name, content string, pins ...File) *Writer {
	x.t.Helper()
	w, err := x.Create(x.ctx, x.name(name), WriteOptions{Pins: pins})
	x.must(err)
	_, err = io.WriteString(w, content)
	x.must(err)
	return w
}

func (x *fixture) write(name, content string, pins ...File) {
	x.t.Helper()
	x.must(x.start(name, content, pins...).Commit())
}

func (x *fixture) content(f File) string {
	x.t.Helper()
	var b bytes.Buffer
	x.must(f.copyTo(x.ctx, &b))
	return b.String()
}

// holds checks the contents of the files that a name means.
func (x *fixture) holds(name string, want ...string) {
	x.t.Helper()
	var got []string
	for _, f := range x.list(name) {
		got = append(got, x.content(f))
	}
	if !slices.Equal(got, want) {
		x.t.Fatalf("%s holds %.40q, want %.40q", name, got, want)
	}
}

func (x *fixture) lists(name string, want ...string) {
	x.t.Helper()
	var got []string
	for _, f := range x.list(name) {
		got = append(got, filepath.ToSlash(f.String()))
	}
	if !slices.Equal(got, want) {
		x.t.Fatalf("%s means %q, want %q", name, got, want)
	}
}

func (x *fixture) limit(depth int, backupBytes int64) {
	x.t.Helper()
	x.must(x.SetSettings(x.ctx, Settings{WorkDepth: depth, LogDepth: depth, IndexDepth: depth, BackupBytes: backupBytes}))
}

func (x *fixture) countRuns() (n int) {
	x.must(x.memo.view(x.ctx, func(t tables) error {
		return t.bucket(bucketRuns).ForEachBucket(func([]byte) error { n++; return nil })
	}))
	return n
}

func (x *fixture) onDisk(path, content string) {
	x.t.Helper()
	x.must(os.MkdirAll(filepath.Dir(path), 0o777))
	x.must(os.WriteFile(path, []byte(content), 0o666))
}

func noise(seed byte, size int) string {
	b := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(b)
	return string(b)
}
