package areas

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"sigma/charset"
)

func TestReadAtAnyPlace(t *testing.T) {
	x := newFixture(t)
	for _, size := range []int{0, 1, 700, pageSize, 3*pageSize + 5, chunkSize, 2*chunkSize + 9} {
		want := noise(1, size)
		x.write("A", want)
		r, err := x.find("A").Open(x.ctx)
		x.must(err)
		if size <= pageSize {
			x.must(iotest.TestReader(r, []byte(want)))
		}
		var readers sync.WaitGroup
		for seed := range uint64(3) {
			readers.Go(func() {
				random := rand.New(rand.NewPCG(seed, 0))
				for i := range 100 {
					off, p := random.IntN(size+2), make([]byte, random.IntN(2<<random.IntN(21)))
					if i%3 == 0 {
						off -= off % pageSize
					}
					n, err := r.ReadAt(p, int64(off))
					if string(p[:n]) != want[min(off, size):min(off+len(p), size)] || (err == io.EOF) != (n < len(p)) {
						t.Errorf("%d bytes at %d of %d: got %d, %v", len(p), off, size, n, err)
					}
					if i%40 == 0 {
						x.Release()
					}
				}
			})
		}
		readers.Wait()
	}
}

func TestRewriteLargeTextWhileReadingIt(t *testing.T) {
	x, want := newFixture(t), noise(2, stageLimit+3*chunkSize+1)
	x.write("A", want)
	w := x.start("A", "!")
	x.must(x.find("A").copyTo(x.ctx, w))
	x.beside().write("OTHER", "sweeps, but not what a live process has staged")
	x.holds("A", want)
	x.must(w.Commit())
	x.holds("A", "!"+want)
	x.holds("B", want)
}

func TestUnfinishedWritesLeaveNothing(t *testing.T) {
	x, large := newFixture(t), noise(3, stageLimit+2*chunkSize)
	x.start("KILLED", large).text.up.claim.file.Close()
	if x.countRuns() != 1 {
		t.Fatal("nothing was staged")
	}
	ctx, cancel := context.WithCancel(x.ctx)
	x.ctx = ctx
	w := x.start("CANCELLED", large)
	x.ctx = context.Background()
	cancel()
	if err := w.Commit(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	x.write("EMPTY", "")
	x.lists("*", "EMPTY")
	if left, _ := os.ReadDir(x.config.Home); len(left) != 1 || x.countRuns() != 0 {
		t.Errorf("left: %v and %d runs", left, x.countRuns())
	}
}

func TestPinsOutliveTheirFiles(t *testing.T) {
	x := newFixture(t)
	x.limit(1, 0)
	x.write("A", "first")
	x.write("+W", "second")
	x.write("+I", "hits", x.find("A"), x.find("W"))
	x.must(x.Move(x.ctx, x.find("I"), x.name("KEPT")))
	x.write("A", "")
	x.must(x.Delete(x.ctx, x.find("W"), x.find("A")))
	pins, err := x.find("KEPT").Pins(x.ctx)
	x.must(err)
	if got := fmt.Sprint(pins, x.content(pins[0]), x.content(pins[1])); got != "[A W]firstsecond" {
		t.Errorf("got %s", got)
	}
	x.must(x.Check(x.ctx))
	x.must(x.Delete(x.ctx, x.find("KEPT")))
	x.must(x.Delete(x.ctx, x.list("B.*")...))
	if n := x.countRuns(); n != 0 {
		t.Errorf("%d runs are left", n)
	}
	if err := x.Copy(x.ctx, pins[0], x.name("C")); !errors.Is(err, errGone) {
		t.Errorf("got %v", err)
	}
}

func TestDeleteIsAllOrNothing(t *testing.T) {
	x := newFixture(t)
	x.write("A", "a")
	x.write("C", "c")
	files := x.list("*")
	x.beside().write("C", "newer")
	if err := x.Delete(x.ctx, files...); !errors.Is(err, errChanged) {
		t.Errorf("got %v", err)
	}
	x.holds("*", "a", "newer")
}

func TestBatchPacks(t *testing.T) {
	x := newFixture(t)
	batch := x.NewBatch(x.ctx)
	var want []string
	for i := range 200 {
		want = append(want, noise(byte(i), i*100+i/199*chunkSize))
		x.must(batch.Add(x.name(fmt.Sprintf("A.%03d", i)), strings.NewReader(want[i]), WriteOptions{}))
	}
	if batch.Add(x.name("A.BAD"), iotest.TimeoutReader(strings.NewReader("ab")), WriteOptions{}) == nil {
		t.Error("a failed read was stored")
	}
	x.lists("*")
	x.must(batch.Commit())
	x.holds("A.*", want...)
	if n := x.countRuns(); n != 3 {
		t.Errorf("%d runs", n)
	}
}

func TestEncodingIsRemembered(t *testing.T) {
	x := newFixture(t)
	x.write("MARKED", "\ufeff猫")
	x.write("LARGE", strings.Repeat("\x94\x4c\x82\xcc\x96\x7b\n", chunkSize/4))
	w, err := x.Create(x.ctx, x.name("GIVEN"), WriteOptions{Encoding: charset.ISO2022JP})
	x.must(err)
	x.must(w.Commit())
	x.must(x.Copy(x.ctx, x.find("GIVEN"), x.name("S.GIVEN")))
	for name, want := range map[string]charset.Guess{
		"MARKED": {Encoding: charset.UTF8, BOM: 3}, "LARGE": {Encoding: charset.ShiftJIS}, "S.GIVEN": {Encoding: charset.ISO2022JP},
	} {
		if got, ok := x.find(name).Encoding(); !ok || got != want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestOwners(t *testing.T) {
	one := newFixture(t)
	two := fixtureWith(t, Config{Home: t.TempDir(), Shared: one.config.Shared, User: "a.two"})
	one.write("S.VILLAGE", "cats")
	two.write("S.'A_TWO.TOWN'", "dogs")
	two.holds("S.'one.village'", "cats")
	two.lists("S.'*.*'", "S.TOWN", "S.'ONE.VILLAGE'")
	theirs := two.find("S.'ONE.VILLAGE'")
	for _, err := range []error{
		two.Delete(two.ctx, theirs), two.Move(two.ctx, theirs, two.name("A")), two.Copy(two.ctx, theirs, two.name("S.'ONE.A'")),
	} {
		if !errors.Is(err, errForeign) {
			t.Errorf("got %v", err)
		}
	}
}
