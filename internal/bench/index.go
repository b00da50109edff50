package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"sigma/areas"
	"sigma/charset"
)

// workSize makes 500 MB into 15,000 files.
const workSize = 33_333

func indexGroup(b *bench) {
	text := sync.OnceValue(func() string { return string(must(os.ReadFile(b.corpusInShiftJIS()))) })
	b.indexAgainstFTS5(text)
	check(os.RemoveAll(b.home))

	b.race("A rare word in the corpus, whole process", 20, func() []command {
		b.storeWorks(text(), len(text()))
		b.prepare(b.sigma("index", "A.*"))
		word := b.rareWords()[0]
		return []command{b.sigma("search", "-c", word, "A.*").summed(), b.peer("rg", "-cF", "-E", "sjis", word, b.corpusInShiftJIS()).summed()}
	})
	check(os.RemoveAll(b.home))

	// The default size gives 500 MB.
	size := b.size() * 5 / 4
	build := sync.OnceValue(func() outcome {
		b.storeWorks(text(), size)
		return b.run(b.sigma("index", "A.*"))
	})
	if name := fmt.Sprintf("Building, %d MB in %d files", size/megabyte, size/workSize); b.wanted(name) && !b.failed(name, []outcome{build()}) {
		b.add(row{name: name, ours: build(), target: "≤ 300 MB", missed: build().Peak > 300*megabyte})
	}
	if name := "Size of that index"; b.wanted(name) && !b.failed(name, []outcome{build()}) {
		store := b.openStore()
		share := 100 * float64(must(must(store.Shelf(areas.Name{Kind: areas.Memo})).Size(context.Background()))) / float64(size)
		store.Release()
		b.add(row{name: name, figure: fmt.Sprintf("%.0f%% of the text", share), target: "≤ 30%", missed: share > 30})
	}
	for _, c := range []struct {
		name    string
		measure func(name string)
	}{
		{"In the shell: a rare word", b.rareWordInShell},
		{"In the shell: the worst query", b.worstQueryInShell},
		{"Adding and deleting", func(string) { b.addAndDelete(text()) }},
		{"A search during a merge, longest wait", b.waitDuringMerge},
	} {
		if b.wanted(c.name) && !b.failed(c.name, []outcome{build()}) {
			c.measure(c.name)
		}
	}
	check(os.RemoveAll(b.home))

	if name := "A rare word after consolidation, against before"; b.wanted(name) {
		b.consolidationGain(name, text())
	}
}

func (b *bench) corpusInShiftJIS() string {
	return b.input("corpus.shift_jis.txt", func(f *os.File) { must(f.WriteString(toShiftJIS(b.corpusText()))) })
}

// indexAgainstFTS5 builds each index once, on a part of the corpus: SQLite would
// take a minute over all of it.
func (b *bench) indexAgainstFTS5(text func() string) {
	const name = "Building, against SQLite FTS5 with trigrams"
	if !b.wanted(name) || !b.installed("sqlite3") {
		return
	}
	part := wholeLines(text(), b.size()/25)
	lines := b.input("fts5.txt", func(f *os.File) {
		decoded, _ := decode([]byte(part), charset.ShiftJIS)
		must(f.WriteString(decoded))
	})
	b.storeWorks(part, len(part))
	r := []outcome{b.run(b.sigma("index", "A.*")), b.run(command{Args: []string{"sqlite3", filepath.Join(b.home, "fts5.db"),
		"create virtual table works using fts5(line, tokenize='trigram')", ".mode ascii", `.separator "\037" "\n"`, ".import '" + lines + "' works"}})}
	if !b.failed(name, r) {
		b.add(raceRow(fmt.Sprintf("%s, %.0f MB", name, float64(len(part))/megabyte), 15, []command{{}, b.peer("sqlite3")}, r))
	}
}

func (b *bench) openStore() *areas.Store {
	return areas.New(areas.Config{Home: b.home, Shared: filepath.Join(b.home, "shared")})
}

// eachCut cuts size bytes of a Shift_JIS text, repeated if need be, into works
// of whole lines, which have the mean size given.
func eachCut(text string, size, mean int, use func(n int, work string)) {
	for n, done, rest := 0, 0, text; done < size; n++ {
		end := min(max((n+1)*mean-done, 1), len(rest)) - 1
		end += strings.IndexByte(rest[end:], '\n') + 1
		use(n, rest[:end])
		if done, rest = done+end, rest[end:]; rest == "" {
			rest = text
		}
	}
}

// storeWorks fills A.* with size bytes of works.
func (b *bench) storeWorks(text string, size int) {
	store := b.openStore()
	defer store.Release()
	batch := store.NewBatch(context.Background())
	eachCut(text, size, workSize, func(n int, work string) {
		check(batch.Add(must(areas.ParseName(fmt.Sprintf("A.%05d", n))), strings.NewReader(work), areas.WriteOptions{Encoding: charset.ShiftJIS}))
	})
	check(batch.Commit())
}

// rareWords returns the first keywords that the corpus has at most five times.
func (b *bench) rareWords() []string {
	return strings.Fields(string(must(os.ReadFile(b.listFile("rare.txt", func() (rare []string) {
		for _, word := range strings.Fields(string(must(os.ReadFile(b.keywords(1000))))) {
			if len(rare) < 5 && strings.Count(b.corpusText(), word) <= 5 {
				rare = append(rare, word)
			}
		}
		return firstWords(rare, 5)
	})))))
}
