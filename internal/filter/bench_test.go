package filter

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"sigma/internal/regex"
	"sigma/internal/source"
)

func BenchmarkTable(b *testing.B) {
	d := dice{rand.New(rand.NewPCG(1, 2))}
	var table []byte
	for len(table) < 16<<20 {
		table = fmt.Appendf(table, "%d\t%d年\t%s\t%s\t縁側で一日じゅう眠っていた\n", d.IntN(1e6), 1868+d.IntN(150),
			d.pick("東京", "東京都", "京都", "大阪", "札幌"), d.pick("屋根の上を歩いてゆく猫を見た", "雲の索引を作ることにした", "井戸の蛙"))
	}
	for _, c := range [][2]string{
		{"equal", "$3 == /京都/"}, {"two", "$2 ~ /19[5-9][0-9]年/ AND $4 !~ /猫|犬/"}, {"classes", "$1 ~ /^[1-3][0-9]*[05]$/"},
	} {
		b.Run(c[0], func(b *testing.B) {
			p := must(Compile([]Stage{Keeping(c[1])}, regex.Options{}))
			b.SetBytes(int64(len(table)))
			for b.Loop() {
				must(p.Run(b.Context(), []source.Text{source.FromBytes("t", table)}, tabbed()))
			}
		})
	}
}
