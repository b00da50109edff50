package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func filterGroup(b *bench) {
	conditions := []struct{ name, ours, awk string }{
		{"A field equals a word", `$3 == /京都/`, `$3 == "京都"`},
		{"Two fields, with expressions", `$2 ~ /19[5-9][0-9]年/ AND $4 !~ /猫|犬/`, `$2 ~ /19[5-9][0-9]年/ && $4 !~ /猫|犬/`},
		{"A field, with no literal", `$1 ~ /^[1-3][0-9]*[05]$/`, `$1 ~ /^[1-3][0-9]*[05]$/`},
	}
	for _, c := range conditions {
		b.race(c.name, 3, func() []command {
			program := c.awk + " { n++ } END { print n+0 }"
			return []command{
				b.sigma("filter", "--field", `\t`, "-c", c.ours, b.fieldTable()),
				b.peer("mawk", "-F", `\t`, program, b.fieldTable()),
				b.peer("gawk", "-b", "-F", `\t`, program, b.fieldTable()), // bytes are its fastest way
			}
		})
	}
	b.memory("Memory, printing every row", 100, func() command {
		return b.sigma("filter", "--field", `\t`, "$1 ~ /[0-9]/", b.fieldTable())
	})

	const withLiteral, without = `停車場[のにへ][ぁ-ん]*`, `[ァ-ヶ]{4,}[一-龥]{2}`
	regexRace := func(name string, target float64, path func() string, encoding, expression string) {
		b.race(name, target, func() []command {
			args := []string{"-e", expression}
			return b.counters(path(), encoding, args, args)[:2]
		})
	}
	regexRace("SEARCH, a regex with a literal, UTF-8", 1, b.utf8, "utf-8", withLiteral)
	regexRace("SEARCH, a regex with a literal, Shift_JIS", 5, b.shiftJIS, "sjis", withLiteral)
	regexRace("SEARCH, a regex with no literal, UTF-8", 0.5, b.utf8, "utf-8", without)
}

// fieldTable returns a file of rows with a number, a year, a town and two
// stretches of the corpus. The default size gives 200 MB.
func (b *bench) fieldTable() string {
	return b.repeated("filter-table.tsv", b.size()/2, func() string {
		towns := strings.Fields("東京 東京都 京都 大阪 札幌 仙台 横浜 名古屋 神戸 広島 福岡 那覇")
		text := []rune(strings.Join(strings.Fields(b.corpusText()), ""))
		random := rand.New(rand.NewPCG(1, 2))
		stretch := func() string {
			from := random.IntN(len(text))
			return string(text[from:min(from+4+random.IntN(16), len(text))])
		}
		var rows strings.Builder
		for rows.Len() < min(b.size()/2, 4*megabyte) {
			fmt.Fprintf(&rows, "%d\t%d年\t%s\t%s\t%s\n",
				random.IntN(1e6), 1868+random.IntN(150), towns[random.IntN(len(towns))], stretch(), stretch())
		}
		return rows.String()
	})
}
