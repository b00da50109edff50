package sortcmd_test

import (
	"context"
	"log"
	"os"

	"sigma/sortcmd"
)

func ExampleSort() {
	words, err := sortcmd.ParseKey("key", "{kanji+};every;missing=drop")
	if err != nil {
		log.Fatal(err)
	}
	text := sortcmd.FromBytes("diary", []byte("猫が縁側で眠る。\n縁側の猫は、猫の夢を見る。\n"))
	options := sortcmd.Options{Keys: []*sortcmd.Key{words}, Form: sortcmd.Rank}
	if _, err := sortcmd.Sort(context.Background(), os.Stdout, []sortcmd.Text{text}, options); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 3	猫
	// 2	縁側
	// 1	夢
	// 1	眠
	// 1	見
}
