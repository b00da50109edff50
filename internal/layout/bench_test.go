package layout

import (
	"strings"
	"testing"

	"sigma/internal/source"
)

func BenchmarkThirdField(b *testing.B) {
	const row = "12345,東京,1972,\"alpha beta gamma 京都府 delta epsilon zeta\",omega77\n"
	table := []byte(strings.Repeat(row, 200_000))
	for name, o := range map[string]Options{"field": {Field: ","}, "csv": {CSV: true}, "spec": {Spec: `FE/,/R4 RE/\n/`}} {
		b.Run(name, func(b *testing.B) {
			l, err := New(o)
			if err != nil {
				b.Fatal(err)
			}
			job := Job[struct{}]{Layout: l, NewWorker: func() func(*Batch, *struct{}) error {
				v := l.NewView()
				return func(batch *Batch, _ *struct{}) error {
					for i := range batch.Records {
						v.Set(batch, &batch.Records[i])
						v.Field(3)
					}
					return nil
				}
			}}
			b.SetBytes(int64(len(table)))
			for b.Loop() {
				if err := Run(b.Context(), []source.Text{source.FromBytes("table", table)}, job); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
