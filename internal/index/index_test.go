package index

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/naive"
	"sigma/internal/pattern"
	"sigma/internal/source"
	"sigma/search"
)

type fixture struct {
	testing.TB
	ctx    context.Context
	store  *areas.Store
	keeper *Keeper
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (f *fixture) check(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func newFixture(t testing.TB, buffer int64) *fixture {
	f := &fixture{TB: t, ctx: context.Background(), store: areas.New(areas.Config{Home: t.TempDir(), User: "ANNA"})}
	t.Cleanup(f.store.Release)
	f.keeper = &Keeper{Shelf: must(f.store.Shelf(memo("*"))), Buffer: buffer}
	f.check(f.keeper.SetPatterns(f.ctx, func([]string) ([]string, error) { return []string{"A.*"}, nil }))
	return f
}

func memo(name string) areas.Name { return areas.Name{Kind: areas.Memo, Path: name} }

func (f *fixture) put(name string, enc *charset.Encoding, data []byte) {
	w := must(f.store.Create(f.ctx, memo(name), areas.WriteOptions{Encoding: enc}))
	must(w.Write(data))
	f.check(w.Commit())
}

func (f *fixture) open() *Index { return must(Open(f.ctx, f.keeper.Shelf, nil)) }

// search describes the records that are found in the stretches.
func (f *fixture) search(q *search.Query, tally bool, files []areas.File, stretches []Stretch) (found []string) {
	var texts []source.Text
	for _, s := range stretches {
		file := files[s.File]
		guess, _ := file.Encoding()
		texts = append(texts, source.Text{Size: s.End, Start: s.Start, Shift: s.Shift, Encoding: guess.Encoding,
			Open: func() (source.Reader, error) { return file.Open(f.ctx) }})
	}
	result := must(q.Run(f.ctx, texts, search.Options{Tally: tally, Found: func(r *search.Record) error {
		found = append(found, fmt.Sprint(stretches[r.Text].File, r.Offset, r.Size, r.Shift, r.Questions))
		return nil
	}}))
	return append(found, fmt.Sprint(result))
}

// compare fails unless the index gives the answer of a scan. It returns how many
// bytes the plan reads, or -1 for a scan, and how many records there are.
func (f *fixture) compare(spec search.Spec, tally bool) (read int64, records int) {
	f.Helper()
	q, files := must(search.Compile(spec)), must(f.store.List(f.ctx, memo("*")))
	rules, widener := q.Narrowing()
	plan := must(f.open().Plan(f.ctx, files, Query{rules, func(weigh func(pattern.Pattern) int) ([]pattern.Pattern, bool) {
		return q.Anchors(tally, weigh)
	}, widener}))
	if plan.Scan != "" {
		return -1, 0
	}
	got, want := f.search(q, tally, files, plan.Stretches), f.search(q, tally, files, wholeFiles(files))
	if !reflect.DeepEqual(got, want) {
		f.Fatalf("%#v in %v:\ngot  %.300q\nwant %.300q", spec, plan.Stretches, got, want)
	}
	for _, s := range plan.Stretches {
		read += s.End - s.Start
	}
	return read, len(want) - 1
}

func wholeFiles(files []areas.File) []Stretch {
	whole := make([]Stretch, len(files))
	for i, file := range files {
		whole[i].File, whole[i].End = i, file.Size()
	}
	return whole
}

// sparseText is dull filler with islands of the random alphabet, many of them
// across the ends of blocks.
func sparseText(r *naive.Random, enc *charset.Encoding) (text []byte) {
	filler := []string{"xyz ", "xyz\n", "zz;;;", "乙乙。\r\n"}[r.IntN(4)]
	for range 1 + r.IntN(4) {
		size := (len(text)/BlockSize+1+r.IntN(6))*BlockSize - r.IntN([]int{40, BlockSize}[r.IntN(2)])
		unit, shift, _ := enc.AppendEncoded(nil, filler, 0)
		if unit = enc.AppendShift(unit, shift, 0); len(unit) > 0 {
			text = append(text, bytes.Repeat(unit, max(size-len(text), 0)/len(unit))...)
		}
		text = enc.AppendShift(append(text, r.Text(enc, r.IntN(30), enc.BOM() == nil)...), 1, 0)
	}
	return text
}

func randomSpec(r *naive.Random) search.Spec {
	var spec search.Spec
	for range 1 + r.IntN(3) {
		keyword := r.Pattern(4, r.IntN(4) == 0)
		if r.IntN(4) == 0 {
			keyword += "..." + r.Pattern(2, false)
		}
		spec.Keywords = append(spec.Keywords, keyword)
	}
	for range r.IntN(3) {
		spec.Delimiters = append(spec.Delimiters, []string{r.Pattern(2, true), ";;", `\n`, " ", "z"}[r.IntN(5)])
	}
	if r.IntN(4) == 0 {
		spec.ItemDelimiters = []string{r.Pattern(1, false)}
	}
	if n := len(spec.Keywords); r.IntN(2) == 0 {
		spec.Formulas = []string{fmt.Sprintf([]string{"A1.A%d", "A1.!A%d", "A1+A%d>1", "!A%d"}[r.IntN(4)], n)}
	}
	if r.IntN(4) == 0 {
		spec.Fold = pattern.FoldAll
	}
	return spec
}

// stopping is a context that ends after it has been asked so many times, which
// cuts the upkeep short at every kind of place.
type stopping struct {
	context.Context
	left chan struct{}
}

func (s stopping) Err() error {
	select {
	case <-s.left:
		return nil
	default:
		return context.Canceled
	}
}

func stopAfter(n int) context.Context {
	s := stopping{context.Background(), make(chan struct{}, n)}
	for range n {
		s.left <- struct{}{}
	}
	return s
}

func TestIndexedEqualsScanned(t *testing.T) {
	narrowed, merges := 0, 0
	for seed := range 10 {
		r := naive.NewRandom(seed)
		f := newFixture(t, int64(100_000+r.IntN(400_000)))
		for range 22 {
			name := fmt.Sprint([]string{"A.", "A.", "A.", "B."}[r.IntN(4)], r.IntN(6))
			switch files := must(f.store.List(f.ctx, memo("*"))); {
			case len(files) > 0 && r.IntN(6) == 0:
				f.check(f.store.Delete(f.ctx, files[r.IntN(len(files))]))
			case len(files) > 0 && r.IntN(8) == 0:
				f.store.Copy(f.ctx, files[r.IntN(len(files))], memo(name))
			default:
				enc := naive.Encodings()[r.IntN(7)]
				f.put(name, enc, sparseText(r, enc))
			}
			switch r.IntN(10) {
			case 0:
				f.check(f.keeper.Consolidate(f.ctx))
			case 1, 2:
				if err := f.keeper.Keep(stopAfter(r.IntN(300))); err != nil && !errors.Is(err, context.Canceled) {
					t.Fatal(err)
				}
			default:
				f.check(f.keeper.Keep(f.ctx))
				if st := must(f.open().Status(f.ctx)); st.WaitingBytes >= f.keeper.Buffer/2 {
					t.Fatalf("the input area overflows: %+v", st)
				} else if st.MergedGroups > 0 {
					merges++
				}
			}
			for range 3 {
				if read, records := f.compare(randomSpec(r), r.IntN(3) == 0); read >= 0 && records > 0 {
					narrowed++
				}
			}
		}
		f.check(f.open().verify(f.ctx))
		f.check(f.store.Check(f.ctx))
	}
	if narrowed < 100 || merges < 5 {
		t.Errorf("only %d searches with hits used the index, and %d met a merge", narrowed, merges)
	}
}

func TestReadsLittleForARareWord(t *testing.T) {
	f := newFixture(t, 0)
	filler := strings.Repeat("山の上に小さな村がある。 the quick brown fox\n", 20_000)
	f.put("A.1", charset.UTF8, []byte(filler+"鰐とコーヒーと quince\n"+filler))
	f.check(f.keeper.Complete(f.ctx))
	for _, keyword := range []string{"鰐", "鰐と", "コーヒー", "quince", "{kanji}とコ", "鰐...と"} {
		if read, records := f.compare(search.Spec{Keywords: []string{keyword}}, false); read < 0 || read > 4*BlockSize || records != 1 {
			t.Errorf("%s: read %d bytes, found %d", keyword, read, records)
		}
	}
}

func TestDamageIsRebuilt(t *testing.T) {
	for _, victim := range []func(*Index) string{
		func(*Index) string { return manifestName },
		func(*Index) string { return patternsName },
		func(x *Index) string { return segmentName(x.segments[0]) },
		func(x *Index) string { return partName(x.segments[0], 0) },
	} {
		f := newFixture(t, 0)
		f.put("A.1", charset.UTF8, bytes.Repeat([]byte("猫と犬\n"), 5000))
		f.check(f.keeper.Complete(f.ctx))
		change := f.keeper.Shelf.Begin(f.ctx)
		f.check(change.Put(victim(f.open()), []byte("\x07 nonsense")))
		f.check(change.Commit())
		if fault, err := f.keeper.Check(f.ctx); !errors.Is(fault, areas.ErrDamaged) || err != nil {
			t.Fatalf("found %v, %v", fault, err)
		}
		if fault, err := f.keeper.Check(f.ctx); fault != nil || err != nil || must(f.open().Status(f.ctx)).Texts != 1 {
			t.Errorf("afterwards: %v, %v", fault, err)
		}
	}
}

func TestListsComeBack(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		blocks, oneIn := 1+r.IntN(1<<r.IntN(16)), 1+r.IntN(1<<r.IntN(12))
		var l list
		for b := r.IntN(blocks); b < blocks; b++ {
			if r.IntN(oneIn) == 0 {
				l = append(l, uint16(b))
			}
		}
		if got, err := decodeList(nil, l.append(nil, blocks), blocks); err != nil || !slices.Equal(got, l) {
			t.Fatalf("%v of %d: got %v, %v", l, blocks, got, err)
		}
	}
}

// A change to any of these needs a new version.
func TestFormatIsPinned(t *testing.T) {
	m := manifest{[]string{"A.*"}, []uint64{300}, []uint64{5, 7}, 2, 9}
	h := head{[]piece{{docKey{areas.TextID{Run: 1, Offset: 2, Size: 3}, charset.UTF8}, 0, "\x19"}}, []groupPlace{{0, 4, 5}}}
	got := fmt.Sprintf("%x %x %x %v", m.encode(), h.encode(), list{3, 40}.append(nil, 64),
		newStringTable([]uint64{stringKey('c', 'a', 't')}).appendEntries(nil, []rune("吾輩は cats")))
	if want := "010103412e2a01ac020205070209 01010203057574662d3800011901000405 028704 [6206 29956 5417 54108 80647 32 78167 81920 69797]"; got != want {
		t.Errorf("got %s", got)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add((&manifest{patterns: []string{"A.*"}}).encode())
	f.Add(list{3, 40}.append(nil, 64))
	f.Fuzz(func(t *testing.T, data []byte) {
		decodeManifest(string(data))
		decodeHead(string(data))
		listBounds(data, len(data))
		if l, err := decodeList(nil, data, 64); err == nil && len(l) > 0 && (!slices.IsSorted(l) || l[len(l)-1] >= 64) {
			t.Errorf("accepted %v", l)
		}
	})
}
