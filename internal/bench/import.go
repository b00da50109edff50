package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

func importGroup(b *bench) {
	const againstIconv = "The corpus, against `iconv` on it as one file"
	if b.wanted(againstIconv) && b.installed("iconv") {
		// The two write different things, so this is no race.
		r := b.measure(againstIconv, func() []command {
			return []command{b.firstImport(b.corpus), b.peer("iconv", "-c", "-f", "cp932", "-t", "utf-8", b.corpusBytes())}
		})
		if r != nil {
			ratio := r[0].Time.Seconds() / r[1].Time.Seconds()
			b.add(row{name: againstIconv, ours: r[0], beside: "iconv " + duration(r[1].Time),
				figure: fmt.Sprintf("%.2f× as long", ratio), target: "≤ 3×", missed: ratio > 3})
		}
	}
	b.memory("Memory, importing the corpus", 300, func() command { return b.firstImport(b.corpus) })
	b.cost("50,000 small files, against 5,000", 12, func() []command {
		return []command{b.firstImport(b.smallFiles(50000)), b.firstImport(b.smallFiles(5000))}
	})
	b.cost("Importing again, against the first time", 0.25, func() []command {
		again := b.sigma("import", "--as", "A", b.corpus)
		b.prepare(again)
		return []command{again, b.firstImport(b.corpus)}
	})
	b.cost("A search with `--fold all`, against a plain one", 3, func() []command {
		b.prepare(b.sigma("import", "--as", "A", b.corpus))
		return []command{b.sigma("search", "--fold", "all", "がらす戸", "A.*"), b.sigma("search", "がらす戸", "A.*")}
	})
}

// firstImport returns a command that imports a folder into an empty database.
func (b *bench) firstImport(folder string) command {
	c := b.sigma("import", "--as", "A", folder)
	c.FreshHome = true
	return c
}

// corpusBytes returns one file with the bytes of all the corpus's files.
func (b *bench) corpusBytes() string {
	return b.input("corpus.bytes", func(f *os.File) {
		check(filepath.WalkDir(b.corpus, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Type().IsRegular() {
				must(f.Write(must(os.ReadFile(path))))
			}
			return err
		}))
	})
}

// smallFiles returns a folder of n files of one line.
func (b *bench) smallFiles(n int) string {
	folder := filepath.Join(b.inputs, fmt.Sprintf("small-%d", n))
	if _, err := os.Stat(folder); err != nil {
		check(os.MkdirAll(folder+".part", 0o777))
		for i := range n {
			check(os.WriteFile(filepath.Join(folder+".part", fmt.Sprintf("%d.txt", i)), fmt.Appendf(nil, "猫が%d匹いる。\n", i), 0o666))
		}
		check(os.Rename(folder+".part", folder))
	}
	return folder
}
