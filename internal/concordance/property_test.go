package concordance

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/source"
	"sigma/internal/terminal"
	"sigma/internal/words"
	"sigma/search"
)

func randomText(random *rand.Rand, pieces int, alphabet ...string) string {
	var b strings.Builder
	for range pieces {
		b.WriteString(alphabet[random.IntN(len(alphabet))])
	}
	return b.String()
}

func encoded(t *testing.T, text string, enc *charset.Encoding) []search.Text {
	data, shift, err := enc.AppendEncoded(nil, text, 0)
	if err != nil {
		t.Fatal(err)
	}
	in := source.FromBytes("f", enc.AppendShift(data, shift, 0))
	in.Encoding = enc
	return []search.Text{in}
}

func collect(lines *[]Line) func(Line) error {
	return func(l Line) error { *lines = append(*lines, l); return nil }
}

func find(t *testing.T, text string, enc *charset.Encoding, width int, keywords ...string) (lines []Line) {
	q, err := search.Compile(search.Spec{Keywords: keywords})
	if err == nil {
		err = Find(t.Context(), encoded(t, text, enc), q, Options{Width: width, Line: collect(&lines)})
	}
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

// naiveLine grows each context by a character for as long as it fits.
func naiveLine(record string, start, end, width int) Line {
	l := Line{File: "f", Offset: int64(start), Match: record[start:end]}
	for _, r := range slices.Backward([]rune(record[max(start-4*width-4, 0):start])) {
		if terminal.Width(string(r)+l.Left) > width {
			break
		}
		l.Left = string(r) + l.Left
	}
	for _, r := range record[end:] {
		if terminal.Width(l.Right+string(r)) > width {
			break
		}
		l.Right += string(r)
	}
	return l
}

func naiveFind(text string, width int, keywords ...string) (lines []Line) {
	offset := 0
	for record := range strings.SplitSeq(text, "\n") {
		for i := range record {
			for _, k := range keywords {
				if strings.HasPrefix(record[i:], k) {
					l := naiveLine(record, i, i+len(k), width)
					l.Offset += int64(offset)
					lines = append(lines, l)
				}
			}
		}
		offset += len(record) + 1
	}
	return lines
}

func sameLines(t *testing.T, got, want []Line, offsets bool) {
	t.Helper()
	for i := range min(len(got), len(want)) {
		if !offsets {
			got[i].Offset = want[i].Offset
		}
		if got[i] != want[i] {
			t.Fatalf("line %d is %+v, want %+v", i, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%d lines, want %d", len(got), len(want))
	}
}

var encodings = []*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP, charset.UTF16LE, charset.UTF16BE}

func TestLinesAreThoseOfANaiveSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	keywords := []string{"猫a", "猫aa", "表表"}
	for round := range 60 {
		text := randomText(random, 400, "猫", "a", "a", "表", "表", "ｿ", "\t", "α", " ", "猫a表\n")
		if round == 0 {
			text = randomText(random, 30_000, "猫", "a", "表", strings.Repeat("あx", 40)) // one long record
		}
		width := random.IntN(14)
		want := naiveFind(text, width, keywords...)
		for _, enc := range encodings {
			t.Run(fmt.Sprint(round, enc.Name()), func(t *testing.T) {
				sameLines(t, find(t, text, enc, width, keywords...), want, enc == charset.UTF8)
			})
		}
	}
}

func TestLongRecordsKeepTheOrderOfGapsAndExpressions(t *testing.T) {
	text := randomText(rand.New(rand.NewPCG(3, 4)), 20_000, "猫", "a", "表", strings.Repeat("x", 60))
	keywords := []string{"猫...表表表", "a猫", "{/a+表/}"}
	q, _ := search.Compile(search.Spec{Keywords: keywords})
	found, _ := q.Occurrences([]byte(text), charset.UTF8, 0)
	slices.SortFunc(found, func(a, b search.Occurrence) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	var want []Line
	for _, o := range found {
		l := naiveLine(text, o.Start, o.End, 9)
		if match := []rune(l.Match); len(match) > longestMatch {
			l.Match = string(match[:longestMatch]) + "…"
		}
		want = append(want, l)
	}
	for _, enc := range encodings {
		sameLines(t, find(t, text, enc, 9, keywords...), want, enc == charset.UTF8)
	}
}

func TestManyRecordsWithDenseHits(t *testing.T) {
	text := strings.Repeat("aaaaaaaaaaaaaaa猫\n", 5000)
	sameLines(t, find(t, text, charset.UTF8, 3, "aa", "{/猫/}"), naiveFind(text, 3, "aa", "猫"), true)
}

func TestLemmasInEveryEncoding(t *testing.T) {
	want := []Line{{0, "f", 6, "猫が", "走っ", "た。犬"}, {0, "f", 24, "。犬も", "走る", "。"}, {0, "f", 34, "", "走ら", "ない"}}
	for _, enc := range encodings {
		var got []Line
		corpus := words.Corpus{Texts: encoded(t, "猫が走った。犬も走る。\n走らない", enc)}
		if err := FindLemmas(t.Context(), corpus, []string{"走る"}, 0, Options{Width: 6, Line: collect(&got)}); err != nil {
			t.Fatal(err)
		}
		sameLines(t, got, want, enc == charset.UTF8)
	}
}

func TestSortIsStableAndReadsLeftBackwards(t *testing.T) {
	lines := find(t, randomText(rand.New(rand.NewPCG(5, 6)), 20_000, "猫", "a", "表", "\x00", "\n"), charset.UTF8, 4, "猫")
	order, _ := ParseOrder("left,right")
	sorter := NewSorter(t.Context(), order, 1<<20)
	defer sorter.Close()
	for _, l := range lines {
		sorter.Add(l) // Each repeats a failure
	}
	var got []Line
	if err := sorter.Each(collect(&got)); err != nil {
		t.Fatal(err)
	}
	backwards := func(s string) []rune { r := []rune(s); slices.Reverse(r); return r }
	slices.SortStableFunc(lines, func(a, b Line) int {
		return cmp.Or(slices.Compare(backwards(a.Left), backwards(b.Left)), strings.Compare(a.Right, b.Right))
	})
	sameLines(t, got, lines, true)
}

func TestSamplesOfPartsMerge(t *testing.T) {
	sample := func(lines []Line) (kept []Line) {
		s := NewSample(20, 7)
		for _, l := range lines {
			s.Add(l)
		}
		s.Each(collect(&kept))
		return kept
	}
	lines := find(t, strings.Repeat("猫", 1000), charset.UTF8, 4, "猫")
	want := slices.SortedFunc(slices.Values(lines), func(a, b Line) int { return cmp.Compare(Priority(a, 7), Priority(b, 7)) })[:20]
	slices.SortFunc(want, func(a, b Line) int { return cmp.Compare(a.Offset, b.Offset) })
	sameLines(t, sample(lines), want, true)
	sameLines(t, sample(append(sample(lines[:300]), sample(lines[300:])...)), want, true)
}
