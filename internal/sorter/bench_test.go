package sorter

import (
	"math/rand/v2"
	"testing"
	"unicode/utf8"
)

// kanji returns n random strings of kanji.
func kanji(n, maxLetters int) [][]byte {
	r := rand.New(rand.NewPCG(1, 2))
	words := make([][]byte, n)
	for i := range words {
		for range 1 + r.IntN(maxLetters) {
			words[i] = utf8.AppendRune(words[i], '一'+r.Int32N(3000))
		}
	}
	return words
}

// runningWords returns n short words whose frequencies follow Zipf's law.
func runningWords(n int) [][]byte {
	const vocabulary, maxLetters = 300_000, 4
	words := kanji(vocabulary, maxLetters)
	zipf := rand.NewZipf(rand.New(rand.NewPCG(3, 4)), 1.2, 10, vocabulary-1)
	keys, text := make([][]byte, n), make([]byte, 0, 3*maxLetters*n)
	for i := range keys {
		start := len(text)
		text = append(text, words[zipf.Uint64()]...)
		keys[i] = text[start:]
	}
	return keys
}

func benchmarkSort(b *testing.B, keys [][]byte, copies int, o Options) {
	var batch Batch
	for b.Loop() {
		s, size := New(b.Context(), o), 0
		for range copies {
			for _, key := range keys {
				size += len(key)
				if batch.Add(key, nil); len(batch.entries) >= batchSize {
					must(b, s.Add(&batch))
				}
			}
		}
		must(b, s.Add(&batch))
		must(b, s.Each(func(_, _ []byte) error { return nil }))
		s.Close()
		b.SetBytes(int64(size))
	}
}

func BenchmarkLines(b *testing.B) {
	benchmarkSort(b, kanji(430_000, 240), 1, Options{})
}

func BenchmarkWords(b *testing.B) {
	benchmarkSort(b, runningWords(2_000_000), 1, Options{})
}

func BenchmarkSpill(b *testing.B) {
	benchmarkSort(b, kanji(50_000, 240), 20, Options{Memory: 64 << 20})
}

// BenchmarkCount counts 15 million words.
func BenchmarkCount(b *testing.B) {
	keys := runningWords(3_000_000)
	for b.Loop() {
		c := NewCounter(b.Context(), Options{})
		tally := c.NewTally()
		for pass := range int64(5) {
			for _, key := range keys {
				if err := tally.Add(key, nil, pass, 1); err != nil {
					b.Fatal(err)
				}
			}
		}
		must(b, c.Each(false, func(_, _ []byte, _ int64) error { return nil }))
		c.Close()
	}
}
