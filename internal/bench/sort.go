package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

func sortGroup(b *bench) {
	// The peers compare bytes, which is their fastest way and gives the same order.
	defer os.Setenv("LC_ALL", os.Getenv("LC_ALL"))
	check(os.Setenv("LC_ALL", "C"))
	b.race("Lines", 1.5, func() []command {
		lines := b.sortLines("sort-lines.txt", b.size())
		return []command{b.sigma("sort", lines), b.peer("sort", "-S", "2G", lines)}
	})
	b.race("A word list, against `rg`, `sort` and `uniq -c`", 5, func() []command {
		// The last step only puts uniq's counts in sigma's layout.
		const pipeline = `rg -oN "$1" "$2" | sort -S 2G | uniq -c | awk '{ print $1 "\t" $2 }'`
		return []command{
			b.sigma("sort", "-K", "{[一-龥]+};every;missing=drop", "--form", "count", b.utf8()),
			b.peer("bash", "-c", pipeline, "bash", "[一-龥]+", b.utf8()),
		}
	})
	// The default size gives 2 GB, and the budget is 256 MiB.
	large := b.size() * 5
	b.memory(fmt.Sprintf("Memory, %d MB of lines with `--memory 256M`", large/megabyte), (256<<20)/megabyte, func() command {
		return b.sigma("sort", "--memory", "256M", b.sortLines("sort-large.txt", large))
	})
	b.cost("Keys that share 10 KB, against keys that differ at once", 3, func() []command {
		return []command{b.sigma("sort", b.longKeys("sort-shared.txt", true)), b.sigma("sort", b.longKeys("sort-apart.txt", false))}
	})
}

// sortLines returns a file of the corpus's lines, without the empty ones, which
// are no records, and without CRs, which only sort would keep.
func (b *bench) sortLines(name string, size int) string {
	return b.repeated(name, size, func() string {
		lines := strings.FieldsFunc(b.corpusText(), func(r rune) bool { return r == '\n' || r == '\r' })
		return strings.Join(lines, "\n") + "\n"
	})
}

// longKeys returns a file of lines with 10 KB in common, before or after a random number.
func (b *bench) longKeys(name string, sharedFirst bool) string {
	return b.input(name, func(f *os.File) {
		shared, random, w := strings.Repeat("0123456789", 1024), rand.New(rand.NewPCG(1, 2)), bufio.NewWriter(f)
		for range b.size() / 2 / len(shared) {
			if n := random.Uint64(); sharedFirst {
				fmt.Fprintf(w, "%s%016x\n", shared, n)
			} else {
				fmt.Fprintf(w, "%016x%s\n", n, shared)
			}
		}
		check(w.Flush())
	})
}
