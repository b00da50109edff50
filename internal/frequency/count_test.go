package frequency

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"sigma/internal/source"
	"sigma/internal/words"
)

type result struct {
	group, item  string
	count, works int64
}

func ranked(t testing.TB, corpus words.Corpus, o Options, top int) (rows []result, totals map[string]int64) {
	counts, err := Count(t.Context(), corpus, o)
	if err != nil {
		t.Fatal(err)
	}
	defer counts.Close()
	ranking := NewRanking(t.Context(), top, o.Memory)
	defer ranking.Close()
	err = cmp.Or(counts.Each(ranking.Add), ranking.Each(func(r Row) error {
		rows = append(rows, result{r.Group, string(r.Item), r.Count, r.Works})
		return nil
	}))
	if err != nil {
		t.Fatal(err)
	}
	return rows, counts.Totals
}

// naive counts texts of lower-case words and blanks with maps.
func naive(texts []string, o Options, top int) (rows []result, totals map[string]int64) {
	totals = map[string]int64{}
	found := map[[2]string]result{}
	for i, text := range texts {
		seen := map[string]bool{}
		for line := range strings.Lines(text) {
			pieces, joint := strings.Fields(line), " "
			if o.Unit == words.Char {
				pieces, joint = strings.Split(strings.Join(pieces, ""), ""), ""
			}
			for ; len(pieces) >= o.N; pieces = pieces[1:] {
				totals[o.Groups[i]]++
				if slices.Contains(pieces[:o.N], o.Stop[0]) {
					continue
				}
				item := strings.Join(pieces[:o.N], joint)
				r := found[[2]string{o.Groups[i], item}]
				if r.group, r.item, r.count = o.Groups[i], item, r.count+1; !seen[item] {
					seen[item], r.works = true, r.works+1
				}
				found[[2]string{r.group, item}] = r
			}
		}
	}
	for _, r := range found {
		rows = append(rows, r)
	}
	slices.SortFunc(rows, func(a, b result) int {
		return cmp.Or(cmp.Compare(a.group, b.group), cmp.Compare(b.count, a.count), cmp.Compare(a.item, b.item))
	})
	shown := map[string]int{}
	return slices.DeleteFunc(rows, func(r result) bool {
		shown[r.group]++
		return top > 0 && shown[r.group] > top
	}), totals
}

func TestAgainstNaiveCounts(t *testing.T) {
	random, alphabet := rand.New(rand.NewPCG(1, 2)), []rune("aaabcdefä   \n")
	var texts []string
	var corpus words.Corpus
	for range 5 {
		text := make([]rune, 30_000)
		for i := range text {
			text[i] = alphabet[random.IntN(len(alphabet))]
		}
		texts = append(texts, string(text))
		corpus.Texts = append(corpus.Texts, source.FromBytes("", []byte(string(text))))
	}
	for _, unit := range []words.Unit{words.Word, words.Char} {
		for n := 1; n <= 3; n++ {
			for _, top := range []int{0, 7} {
				t.Run(fmt.Sprint(unit, n, top), func(t *testing.T) {
					o := Options{N: n, Groups: []string{"y", "x", "y", "", "x"}, Memory: 1 << 20}
					o.Unit, o.Stop = unit, []string{"b"}
					corpus.Tuning = source.Tuning{Workers: n, ChunkSize: 500 + random.IntN(9000)}
					got, gotTotals := ranked(t, corpus, o, top)
					want, wantTotals := naive(texts, o, top)
					if !slices.Equal(got, want) || fmt.Sprint(gotTotals) != fmt.Sprint(wantTotals) {
						t.Errorf("%d rows of %v; want %d of %v", len(got), gotTotals, len(want), wantTotals)
					}
				})
			}
		}
	}
}

// BenchmarkWords counts the file that SIGMA_BENCH_TEXT names.
func BenchmarkWords(b *testing.B) {
	text, err := os.ReadFile(os.Getenv("SIGMA_BENCH_TEXT"))
	if err != nil {
		b.Skip("SIGMA_BENCH_TEXT names no file")
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		ranked(b, words.Corpus{Texts: []source.Text{source.FromBytes("", text)}}, Options{}, 100)
	}
}
