package replace_test

import (
	"context"
	"log"
	"os"
	"strings"

	"sigma/replace"
)

func Example() {
	r, err := replace.Compile(replace.Spec{Pairs: []replace.Pair{{X: "猫", Y: "犬"}, {X: "犬", Y: "猫"}, {X: "20{N}{N}", Y: "'{N}{N}"}}})
	if err != nil {
		log.Fatal(err)
	}
	text := replace.FromReader("diary", strings.NewReader("2019年、猫が犬を追う。\n"))
	if _, err := r.Run(context.Background(), os.Stdout, []replace.Text{text}, replace.Options{}); err != nil {
		log.Fatal(err)
	}
	// Output: '19年、犬が猫を追う。
}
