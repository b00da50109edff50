package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
)

func searchGroup(b *bench) {
	searchRaces(b)
	searchOtherTexts(b)
	searchCosts(b)
	searchMemory(b)
	searchHardCases(b)
}

// count is sigma counting the lines that have any of n keywords.
func (b *bench) count(n int, args ...string) command {
	return b.sigma(append([]string{"search", "-c", "-F", "-f", b.keywords(n)}, args...)...).summed()
}

// counters returns sigma and the peers, counting lines. Sigma has to detect the
// encoding; the peers are told. Ours and theirs say what to look for.
func (b *bench) counters(path, encoding string, ours, theirs []string) []command {
	with := func(front, pattern []string) []string { return append(append(front, pattern...), path) }
	sigma := b.sigma(with([]string{"search", "-c"}, ours)...).summed()
	if encoding != "utf-8" { // ugrep reads none of the Japanese encodings
		return []command{sigma, b.peer(with([]string{"rg", "-c", "--no-ignore", "-E", encoding}, theirs)...).summed()}
	}
	return []command{sigma,
		b.peer(with([]string{"rg", "-c"}, theirs)...).summed(),
		b.peer(with([]string{"ugrep", "-c"}, theirs)...).summed()}
}

func (b *bench) listCounters(path, encoding, list string) []command {
	args := []string{"-F", "-f", list}
	return b.counters(path, encoding, args, args)
}

func (b *bench) patternCounters(path, encoding, pattern, regex string) []command {
	return b.counters(path, encoding, []string{pattern}, []string{regex})
}

func keywordCase(text string, n int) string {
	if n == 1 {
		return text + ", 1 keyword"
	}
	return fmt.Sprintf("%s, %d keywords", text, n)
}

func searchRaces(b *bench) {
	sets := []struct {
		keywords   int
		utf8Target float64
	}{{1, 1}, {8, 1.2}, {99, 2.5}, {1000, 2.5}, {10000, 2.5}}
	for _, s := range sets {
		b.race(keywordCase("Shift_JIS", s.keywords), 8, func() []command {
			return b.listCounters(b.shiftJIS(), "sjis", b.keywords(s.keywords))
		})
	}
	store := sync.OnceFunc(func() { b.prepare(b.sigma("copy", b.shiftJIS(), "STORED")) })
	for _, n := range []int{1, 10000} {
		b.race(keywordCase("Shift_JIS stored", n), 8, func() []command {
			store()
			commands := b.listCounters(b.shiftJIS(), "sjis", b.keywords(n))
			commands[0] = b.count(n, "STORED")
			return commands
		})
	}
	for _, s := range sets {
		b.race(keywordCase("UTF-8", s.keywords), s.utf8Target, func() []command {
			return b.listCounters(b.utf8(), "utf-8", b.keywords(s.keywords))
		})
	}
	b.race("UTF-8, the frequent word した", 1.2, func() []command {
		return b.patternCounters(b.utf8(), "utf-8", "した", "した")
	})
	b.race("UTF-8, the picture `{[ァ-ヶ]:4}氏`", 1.5, func() []command {
		return b.patternCounters(b.utf8(), "utf-8", "{[ァ-ヶ]:4}氏", "[ァ-ヶ]{4}氏")
	})
	b.race("A folder of works in Shift_JIS", 3, func() []command {
		return b.patternCounters(b.folder(), "sjis", "停車場", "停車場")
	})
}

func searchOtherTexts(b *bench) {
	edict, gcide := present(edictPath, "edict"), present(gcidePath, "dict-gcide")
	races := func(text, encoding string, path func() string, list func(int) string) {
		for _, n := range []int{1, 99, 10000} {
			b.race(keywordCase(text, n), 1, func() []command { return b.listCounters(path(), encoding, list(n)) })
		}
	}
	if edict {
		races("EUC-JP", "euc-jp", b.eucJP, b.keywords)
	}
	races("ISO-2022-JP", "iso-2022-jp", b.jis, b.keywords)
	if gcide {
		races("English", "utf-8", b.english, b.englishKeywords)
	}
}

func searchCosts(b *bench) {
	b.cost("32 questions against 1, same 64 keywords", 1.5, func() []command {
		var pairs, questions []string
		for i := 1; i <= 64; i += 2 {
			pair := fmt.Sprintf("A%d,A%d", i, i+1)
			pairs, questions = append(pairs, pair), append(questions, "-z", pair)
		}
		return []command{
			b.count(64, append(questions, b.shiftJIS())...),
			b.count(64, "-z", strings.Join(pairs, ","), b.shiftJIS()),
		}
	})
	b.within("Compiling 50000 keywords", 500*time.Millisecond, func() command { return b.count(50000, b.tiny()) })

	// Proportional growth is a ratio of ten; the rest allows for noise.
	const tenTimes = 11
	b.cost("Ten times the text, 1000 keywords", tenTimes, func() []command {
		tenth := b.repeated("tenth.txt", b.size()/10, func() string { return toShiftJIS(wholeLines(b.corpusText(), b.size())) })
		return []command{b.count(1000, b.tenfold(tenth)), b.count(1000, tenth)}
	})
	b.cost("Ten times the text, hits at every position", tenTimes, func() []command {
		dense := b.repeated("dense.txt", b.size()/40, func() string { return strings.Repeat("あ", 100) + "\n" })
		// A tally has to visit every hit, where a count could stop at a line's first.
		tally := func(path string) command { return b.sigma("search", "--tally", "-k", "あ", "-k", "ああ", path) }
		return []command{tally(b.tenfold(dense)), tally(dense)}
	})
}

func searchMemory(b *bench) {
	b.memory("Memory, 10000 keywords, a file", 100, func() command { return b.count(10000, b.shiftJIS()) })
	b.memory("Memory, 10000 keywords, a pipe", 100, func() command { return b.count(10000, "-").pipedFrom(b.shiftJIS()) })
	size := b.size() * 5 / 2
	b.memory(fmt.Sprintf("Memory, 10000 keywords, one record of %d MB", size/megabyte), 100, func() command {
		return b.count(10000, b.input("one-record.txt", func(f *os.File) {
			text := strings.ReplaceAll(toShiftJIS(wholeLines(b.corpusText(), size/10)), "\n", " ")
			for written := 0; written < size; {
				written += must(f.WriteString(text))
			}
		}))
	})
}

// searchHardCases are those where a prefilter is no help, or the time goes
// into something other than matching.
func searchHardCases(b *bench) {
	b.race("Hard: printing every line", noTarget, func() []command {
		return []command{b.sigma("search", "{any}", b.utf8()), b.peer("rg", "-N", ".", b.utf8()), b.peer("ugrep", ".", b.utf8())}
	})
	for _, c := range []struct{ name, pattern, regex string }{
		{"the one letter の", "の", "の"},
		{"`{kanji:4}`", "{kanji:4}", `[\p{Han}々〆]{4}`},
		{"`{any:100}`", "{any:100}", ".{100}"},
	} {
		b.race("Hard: "+c.name, noTarget, func() []command {
			// Not ugrep: it counts other lines for the last of these.
			return b.patternCounters(b.utf8(), "utf-8", c.pattern, c.regex)[:2]
		})
	}
	b.race("Hard: a file of 4 KB", noTarget, func() []command { return b.patternCounters(b.tiny(), "utf-8", "した", "した") })
}

func (b *bench) tiny() string {
	return b.input("tiny.txt", func(f *os.File) { must(f.WriteString(fmt.Sprintf("%.1400s\n", b.corpusText()))) })
}
