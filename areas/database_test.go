package areas

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"testing"
)

func TestStoresWorkSideBySide(t *testing.T) {
	x := newFixture(t)
	var shells sync.WaitGroup
	for shell := range 3 {
		y := x.beside()
		shells.Go(func() {
			for i := range 5 {
				name := fmt.Sprint("F", shell, i)
				y.write(name, name)
				y.holds(name, name) // takes a read lock, which must lapse by itself
			}
		})
	}
	shells.Wait()
	if n := len(x.list("*")); n != 15 {
		t.Errorf("%d files", n)
	}
}

func TestWaitIsAnnouncedAndCanBeCancelled(t *testing.T) {
	x := newFixture(t)
	x.write("A", "a")
	holder, err := openBolt(x.memo.path, true)
	x.must(err)
	defer holder.close(nil)
	ctx, cancel := context.WithCancel(x.ctx)
	defer cancel()
	x.config.Waiting = func(string) { cancel() }
	if _, err := x.Find(ctx, x.name("A")); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// spoil rewrites the MEMO database.
func (x *fixture) spoil(change func([]byte) []byte) {
	x.Release()
	data, err := os.ReadFile(x.memo.path)
	x.must(err)
	x.must(os.WriteFile(x.memo.path, change(data), 0o600))
}

func TestDamageHarmsOneFile(t *testing.T) {
	x, text := newFixture(t), noise(4, 50_000)
	x.damaged = true
	x.write("TEXT", text)
	x.write("Entry", "its record is damaged")
	x.write("SOUND", "sound")
	x.spoil(func(data []byte) []byte {
		data[bytes.Index(data, []byte(text))+30_000] ^= 1
		return bytes.ReplaceAll(data, []byte("Entry"), []byte("Entrz"))
	})
	for _, name := range []string{"TEXT", "ENTRY"} {
		err := x.find(name).copyTo(x.ctx, io.Discard)
		if !errors.Is(err, ErrDamaged) || !strings.HasPrefix(err.Error(), name+": ") {
			t.Errorf("got %v", err)
		}
	}
	x.holds("SOUND", "sound")
	x.must(x.Delete(x.ctx, x.find("ENTRY")))
	x.lists("*", "SOUND", "TEXT")
}

func TestDamageNeverGivesWrongText(t *testing.T) {
	x, want := newFixture(t), noise(5, 20_000)
	for _, name := range []string{"A", "C", "D"} {
		x.write(name, want)
	}
	sound, err := os.ReadFile(x.memo.path)
	x.must(err)
	for at := 0; at < len(sound); at += 4096 {
		zeroed := bytes.Clone(sound)
		clear(zeroed[at:][:4096])
		for _, data := range [][]byte{sound[:at], zeroed} {
			x.spoil(func([]byte) []byte { return data })
			files, _ := x.List(x.ctx, x.name("*"))
			for _, f := range files {
				var got strings.Builder
				if f.copyTo(x.ctx, &got) == nil && got.String() != want {
					t.Fatalf("damage at %d changed %s", at, f)
				}
			}
			_ = x.Check(x.ctx)
			_ = x.start("NEW", "new").Commit()
		}
	}
	x.spoil(func([]byte) []byte { return sound })
}

func TestWriteOverDamagedHeaderIsRefused(t *testing.T) {
	x := newFixture(t)
	x.damaged = true
	x.write("A", "a")
	var root int
	x.must(x.memo.view(x.ctx, func(t tables) error {
		root = int(t.tx.Cursor().Bucket().Root())
		return nil
	}))
	x.spoil(func(data []byte) []byte {
		data[root*4096+15] ^= 0x40 // a billion overflow pages
		return data
	})
	if err := x.start("C", "c").Commit(); !errors.Is(err, ErrDamaged) {
		t.Errorf("got %v", err)
	}
	x.holds("A", "a")
}
