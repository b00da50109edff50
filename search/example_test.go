package search_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"sigma/search"
)

func Example() {
	q, err := search.Compile(search.Spec{
		Delimiters: []string{"#"},
		Keywords:   []string{"wenn ... auch", "nie"},
		Formulas:   []string{"A1", "Z1.A2"},
	})
	if err != nil {
		log.Fatal(err)
	}
	text := search.FromReader("sentences", strings.NewReader("#1 wenn auch spät#2 auch wenn#3 wenn er auch nie kam"))
	result, err := q.Run(context.Background(), []search.Text{text}, search.Options{Found: func(r *search.Record) error {
		fmt.Printf("%s %v\n", r.Bytes(), r.Questions)
		return nil
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Questions, result.Total)
	// Output:
	// 1 wenn auch spät [0]
	// 3 wenn er auch nie kam [0 1]
	// [2 1] 2
}
