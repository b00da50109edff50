package sortcmd_test

import (
	"context"
	"fmt"
	"log"

	"sigma/internal/source"
	"sigma/sortcmd"
)

func ExampleTable() {
	ctx := context.Background()
	text := func(s string) []source.Text { return []source.Text{source.FromBytes("example", []byte(s))} }
	headword, err := sortcmd.ParseKey("key", ";to= ")
	if err != nil {
		log.Fatal(err)
	}
	var options sortcmd.LookupOptions
	table, err := sortcmd.LoadTable(ctx, text("猫 cat\n子 child\n子猫 kitten\n"), sortcmd.Layout{Key: headword}, options)
	if err != nil {
		log.Fatal(err)
	}

	err = table.Lookup(ctx, text("犬\n猫\n"), sortcmd.Query{}, options, func(a sortcmd.Answer) error {
		fmt.Printf("%s: %s\n", a.Record, a.Entry)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	err = table.Longest(ctx, text("白い子猫"), options, func(w sortcmd.Word) error {
		fmt.Println(w.Position, w.Key)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 猫: 猫 cat
	// 3 子猫
	// 4 猫
}
