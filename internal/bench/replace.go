package main

import (
	"os"
	"slices"
	"strconv"
	"strings"
)

func replaceGroup(b *bench) {
	defer os.Setenv("LC_ALL", os.Getenv("LC_ALL"))
	check(os.Setenv("LC_ALL", "C")) // where sed is fastest
	b.race("One pair", 1.2, func() []command {
		return []command{
			b.sigma("replace", "-x", "國", "-y", "国", b.utf8()),
			b.peer("rg", "--passthru", "-NF", "國", "-r", "国", b.utf8()),
			b.peer("sed", "s/國/国/g", b.utf8()),
		}
	})
	b.race("1000 pairs", 2.5, func() []command {
		// ripgrep takes the first keyword that matches, so the longest go first.
		longestFirst := b.listFile("longest-first.txt", func() []string {
			return slices.SortedStableFunc(slices.Values(b.keywordList(1000)), func(x, y string) int { return len(y) - len(x) })
		})
		return []command{
			b.sigma("replace", "-F", "-f", b.pairs(1000), b.utf8()),
			b.peer("rg", "--passthru", "-NF", "-f", longestFirst, "-r", "〓", b.utf8()),
		}
	})
	b.memory("Memory, 50000 pairs, Shift_JIS kept", 100, func() command {
		return b.sigma("replace", "-F", "-f", b.pairs(50000), "-o", os.DevNull, b.shiftJIS())
	})
	b.memory("Memory, every character replaced, a pipe", 100, func() command {
		return b.sigma("replace", "-x", "{any}", "-y", "({any})", "-").pipedFrom(b.jis())
	})
}

func (b *bench) keywordList(n int) []string {
	return strings.Fields(string(must(os.ReadFile(b.keywords(n)))))
}

func (b *bench) pairs(n int) string {
	return b.listFile("pairs-"+strconv.Itoa(n)+".tsv", func() (pairs []string) {
		for _, x := range b.keywordList(n) {
			pairs = append(pairs, x+"\t〓")
		}
		return pairs
	})
}
