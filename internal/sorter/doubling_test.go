package sorter

import (
	"bytes"
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// ranksByDoubling is the rival of prefix skipping: it replaces pieces of the
// keys by their ranks, then pairs of ranks by theirs, until each key is one
// rank. Wide pieces, and sorting only distinct ones, show it at its best.
func ranksByDoubling(keys []string) [][]uint32 {
	const piece = 256
	rows := rank(len(keys), func(i int, row []string) []string {
		for key := keys[i]; ; key = key[piece:] {
			if row = append(row, key[:min(piece, len(key))]); len(key) <= piece {
				return row
			}
		}
	})
	for slices.ContainsFunc(rows, func(row []uint32) bool { return len(row) > 1 }) {
		rows = rank(len(keys), func(i int, row []uint64) []uint64 {
			for j, r := range rows[i] {
				if j%2 == 0 {
					row = append(row, uint64(r)<<32)
				} else {
					row[j/2] |= uint64(r)
				}
			}
			return row
		})
	}
	return rows
}

// rank replaces the letters of n rows by their ranks, from 1.
func rank[T cmp.Ordered](n int, appendRow func(int, []T) []T) [][]uint32 {
	ids, rows := map[T]uint32{}, make([][]uint32, n)
	var letters []T
	for i := range rows {
		letters = appendRow(i, letters[:0])
		rows[i] = make([]uint32, len(letters))
		for j, letter := range letters {
			id, known := ids[letter]
			if !known {
				id = uint32(len(ids))
				ids[letter] = id
			}
			rows[i][j] = id
		}
	}
	ranks := make([]uint32, len(ids))
	for i, letter := range slices.Sorted(maps.Keys(ids)) {
		ranks[ids[letter]] = uint32(i + 1)
	}
	for _, row := range rows {
		for j, id := range row {
			row[j] = ranks[id]
		}
	}
	return rows
}

// BenchmarkLongKeys sorts 100 MB of 10 KB keys by both methods. The radix
// figures include copying the keys in and handing them out.
func BenchmarkLongKeys(b *testing.B) {
	const size = 10 << 10
	for _, shape := range []string{"unshared", "shared", "staircase"} {
		keys, texts := make([][]byte, 10000), make([]string, 10000)
		random := rand.NewChaCha8([32]byte{})
		for i := range keys {
			keys[i] = bytes.Repeat([]byte{'a'}, size+16)
			at := map[string]int{"shared": size, "staircase": int(random.Uint64() % size)}[shape]
			_, _ = random.Read(keys[i][at : at+16])
			texts[i] = string(keys[i])
		}
		b.Run(shape+"/radix", func(b *testing.B) { benchmarkSort(b, keys, 1, Options{}) })
		b.Run(shape+"/doubling", func(b *testing.B) {
			for b.Loop() {
				ranksByDoubling(texts)
			}
		})
	}
}

func TestRanksByDoubling(t *testing.T) {
	for seed := range uint64(20) {
		var keys []string
		for _, key := range randomKeys(seed) {
			keys = append(keys, string(key))
		}
		ranks := ranksByDoubling(keys)
		for i := 1; i < len(keys); i++ {
			if slices.Compare(ranks[i-1], ranks[i]) != cmp.Compare(keys[i-1], keys[i]) {
				t.Fatalf("seed %d: keys %d and %d are ranked wrongly", seed, i-1, i)
			}
		}
	}
}
