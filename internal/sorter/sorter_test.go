package sorter

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"sync"
	"testing"
)

type pair struct {
	key, value string
	n          int64
}

var budgets = []int64{0, 600, 40 << 10, 2 << 20}

// randomKeys share prefixes of many lengths, repeat, and hold extreme bytes.
func randomKeys(seed uint64) [][]byte {
	r := rand.New(rand.NewPCG(seed, 1))
	letters := []string{"\x00", "\xff", "a", "あ", "い", "\x08", "漢"}[:1+r.IntN(7)]
	stem := bytes.Repeat([]byte("stem"), []int{0, 2, 5, 200}[r.IntN(4)])
	keys := make([][]byte, r.IntN([]int{3, 100, 9000}[r.IntN(3)]))
	for i := range keys {
		cut := len(stem)
		if seed%2 == 0 {
			cut = r.IntN(cut + 1)
		}
		keys[i] = slices.Clone(stem[:cut])
		for range r.IntN(10) {
			keys[i] = append(keys[i], letters[r.IntN(len(letters))]...)
		}
	}
	return keys
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func byKey(a, b pair) int { return cmp.Compare(a.key, b.key) }

func TestSorterAgreesWithStableSort(t *testing.T) {
	for seed := range uint64(64) {
		s := New(t.Context(), Options{budgets[seed/2%4]})
		var want []pair
		var batch Batch
		for round := range uint64(2) { // adding may go on after Each
			for i, key := range randomKeys(seed + 1000*round) {
				value := strconv.Itoa(len(want))
				want = append(want, pair{key: string(key), value: value})
				if batch.Add(key, []byte(value)); i%97 == 0 {
					must(t, s.Add(&batch))
				}
			}
			must(t, s.Add(&batch))
			var got []pair
			must(t, s.Each(func(key, value []byte) error {
				got = append(got, pair{key: string(key), value: string(value)})
				return nil
			}))
			if slices.SortStableFunc(want, byKey); !slices.Equal(got, want) {
				t.Fatalf("seed %d, round %d: wrong order", seed, round)
			}
		}
		s.Close()
	}
}

func TestCounterAgreesWithMap(t *testing.T) {
	for seed := range uint64(48) {
		valueOf := func(i int) string {
			if i%[]int{1, 2, 200}[seed%3] != 0 {
				return ""
			}
			return strconv.Itoa(i)
		}
		keys, totals := randomKeys(seed), map[string]pair{}
		for i, key := range keys {
			p, known := totals[string(key)]
			if !known {
				p = pair{key: string(key), value: valueOf(i)}
			}
			p.n += int64(i%5 - 1)
			totals[p.key] = p
		}
		c := NewCounter(t.Context(), Options{budgets[seed/2%4]})
		var workers sync.WaitGroup
		for part := range slices.Chunk(rand.New(rand.NewPCG(seed, 2)).Perm(len(keys)), len(keys)/3+1) {
			workers.Go(func() {
				tally := c.NewTally()
				for _, i := range part {
					if err := tally.Add(keys[i], []byte(valueOf(i)), int64(i), int64(i%5-1)); err != nil {
						t.Error(err)
					}
				}
			})
		}
		workers.Wait()
		want := slices.SortedFunc(maps.Values(totals), byKey)
		for _, byRank := range []bool{false, true} {
			var got []pair
			must(t, c.Each(byRank, func(key, value []byte, n int64) error {
				got = append(got, pair{string(key), string(value), n})
				return nil
			}))
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, byRank %v: wrong counts", seed, byRank)
			}
			slices.SortStableFunc(want, func(a, b pair) int { return cmp.Compare(b.n, a.n) })
		}
		c.Close()
	}
}

func TestEntriesLargerThanTheBudget(t *testing.T) {
	s := New(t.Context(), Options{1 << 20})
	defer s.Close()
	var batch Batch
	for _, last := range []byte("cadb") {
		batch.Add(append(make([]byte, 10<<20), last), nil)
		must(t, s.Add(&batch))
	}
	var got []byte
	must(t, s.Each(func(key, _ []byte) error {
		got = append(got, key[10<<20:]...)
		return nil
	}))
	if string(got) != "abcd" {
		t.Errorf("got %q", got)
	}
}

func numbers(n int) *Batch {
	var batch Batch
	for i := range n {
		batch.Add([]byte(strconv.Itoa(i)), nil)
	}
	return &batch
}

func TestCancel(t *testing.T) {
	for _, budget := range budgets {
		ctx, cancel := context.WithCancel(t.Context())
		s, calls := New(ctx, Options{budget}), 0
		must(t, s.Add(numbers(5000)))
		err := s.Each(func(_, _ []byte) error {
			calls++
			cancel()
			return nil
		})
		if !errors.Is(err, context.Canceled) || calls != 1 {
			t.Errorf("budget %d: %v after %d calls", budget, err, calls)
		}
		s.Close()
	}
}

func TestFullDiskIsAnErrorAndLeavesNoFile(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close()
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	s := New(t.Context(), Options{4096})
	defer s.Close()
	must(t, s.Add(numbers(1000)))
	s.spill.out.Reset(full)
	if s.Add(numbers(1000)) == nil || s.Each(func(_, _ []byte) error { return nil }) == nil {
		t.Error("the failed write was not reported")
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
