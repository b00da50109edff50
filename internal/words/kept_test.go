package words

import (
	"slices"
	"strings"
	"testing"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/source"
)

func TestKeptAnalysis(t *testing.T) {
	ctx, text := t.Context(), strings.Repeat("猫が走った。犬も run、走る。\n", 50)
	store := areas.New(areas.Config{Home: t.TempDir(), User: "ANNA"})
	defer store.Release()
	name := areas.Name{Kind: areas.Memo, Path: "A"}
	w := must(store.Create(ctx, name, areas.WriteOptions{Encoding: charset.UTF8}))
	must(w.Write([]byte(text)))
	must(0, w.Commit())
	file, shelf := must(store.Find(ctx, name)), must(store.Shelf(name))
	corpus := corpusIn(text, "utf-8")
	corpus.Tuning = source.Tuning{ChunkSize: 500}
	want := listed(t, corpus, true)

	corpus.Files = []areas.File{file}
	sameAgain := func(when string) []string {
		if !slices.Equal(listed(t, corpus, true), want) {
			t.Fatalf("other words %s", when)
		}
		return must(shelf.Names(ctx, shelfPrefix))
	}
	names := sameAgain("at first")
	if len(names) < 2 {
		t.Fatalf("kept: %q", names)
	}
	idOfFirst := func() areas.TextID {
		f, _, _ := shelf.Get(ctx, names[0])
		id, _ := f.TextID()
		return id
	}
	before := idOfFirst()
	if sameAgain("from the shelf"); idOfFirst() != before {
		t.Error("analysed again")
	}

	sound := must(readShelfFile(ctx, shelf, names[0]))
	change := shelf.Begin(ctx)
	change.Put(names[0], []byte(sound[:len(sound)/2]))
	must(0, change.Commit())
	if sameAgain("after damage"); must(readShelfFile(ctx, shelf, names[0])) != sound {
		t.Error("not mended")
	}

	must(0, Forget(ctx, shelf))
	if left := must(shelf.Names(ctx, shelfPrefix)); !slices.Equal(left, names) {
		t.Errorf("of a named text, only %q is left", left)
	}
	must(0, store.Delete(ctx, file))
	must(0, Forget(ctx, shelf))
	if left := must(shelf.Names(ctx, shelfPrefix)); len(left) > 0 {
		t.Errorf("of a deleted text, %q is left", left)
	}
}
