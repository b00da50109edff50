package index

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/search"
)

// BenchmarkStringEntries searches for words of the .txt files in the folder
// $SIGMA_CORPUS, with and without string entries.
func BenchmarkStringEntries(b *testing.B) {
	if os.Getenv("SIGMA_CORPUS") == "" {
		b.Skip("SIGMA_CORPUS names no folder")
	}
	f := newFixture(b, 0)
	sample := f.putFolder(os.Getenv("SIGMA_CORPUS"))
	files := must(f.store.List(f.ctx, memo("*")))
	for _, table := range []string{"with", "without"} {
		f.keeper.noStrings = table == "without"
		f.check(f.keeper.Rebuild(f.ctx))
		x := f.open()
		for _, kind := range [][2]string{{"katakana", `[ァ-ヶー]{4,}`}, {"latin", `[a-z]{5,}`}} {
			words := someWords(sample, kind[1])
			if len(words) == 0 {
				continue
			}
			b.Run(kind[0]+"/"+table, func(b *testing.B) {
				blocks := 0
				for b.Loop() {
					blocks = 0
					for _, word := range words {
						blocks += f.lookFor(x, files, word)
					}
				}
				b.ReportMetric(float64(blocks)/float64(len(words)), "blocks/word")
				b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(words)), "ms/word")
			})
		}
	}
}

// putFolder stores the texts of a folder, and returns a sample of them in UTF-8.
func (f *fixture) putFolder(folder string) (sample []byte) {
	batch, n := f.store.NewBatch(f.ctx), 0
	f.check(filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".txt" {
			return err
		}
		data, file := must(os.ReadFile(path)), must(os.Open(path))
		defer file.Close()
		enc := charset.Detect(data).Encoding
		sample, _, _ = enc.AppendUTF8(sample, data[len(data)/2:][:len(data)/50], 0)
		n++
		return batch.Add(memo("A."+strconv.Itoa(n)), file, areas.WriteOptions{Encoding: enc})
	}))
	f.check(batch.Commit())
	return sample
}

// someWords returns about 50 words, spread evenly over a text's vocabulary.
func someWords(text []byte, word string) (words []string) {
	seen := map[string]bool{}
	for _, w := range regexp.MustCompile(word).FindAllString(string(text), -1) {
		seen[w] = true
	}
	for some := range slices.Chunk(slices.Sorted(maps.Keys(seen)), len(seen)/50+1) {
		words = append(words, some[0])
	}
	return words
}

// lookFor searches as planned, and returns the number of candidate blocks.
func (f *fixture) lookFor(x *Index, files []areas.File, word string) int {
	q := must(search.Compile(search.Spec{Keywords: []string{word}}))
	rules, widener := q.Narrowing()
	plan := must(x.Plan(f.ctx, files, Query{rules, func(weigh func(pattern.Pattern) int) ([]pattern.Pattern, bool) {
		return q.Anchors(false, weigh)
	}, widener}))
	if plan.Scan != "" {
		plan.Stretches = wholeFiles(files)
	}
	f.search(q, false, files, plan.Stretches)
	return plan.Candidates
}
