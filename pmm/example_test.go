package pmm_test

import (
	"fmt"
	"log"
	"strings"

	"sigma/charset"
	"sigma/pmm"
)

// The second byte of Shift_JIS ア is that of the letter A, but only the real
// letter is found.
func ExampleMachine_Find() {
	m, err := pmm.Compile([]pmm.Pattern{pmm.Literal("A"), pmm.Literal("ア")}, pmm.Options{Encoding: charset.ShiftJIS})
	if err != nil {
		log.Fatal(err)
	}
	m.Find(strings.NewReader("\x83\x41 A"), func(match pmm.Match) error {
		fmt.Printf("%+v\n", match)
		return nil
	})
	// Output:
	// {Start:0 End:2 Pattern:1}
	// {Start:3 End:4 Pattern:0}
}

func ExampleScanner_Scan() {
	year, err := pmm.Parse("19{N}{N}年")
	if err != nil {
		log.Fatal(err)
	}
	m, err := pmm.Compile([]pmm.Pattern{year}, pmm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	text := []byte("1981年に公開、1987年に第2版")
	for batch := range m.NewScanner().Scan(pmm.Window{Text: text, To: len(text)}) {
		for _, match := range batch {
			fmt.Printf("%s\n", text[match.Start:match.End])
		}
	}
	// Output:
	// 1981年
	// 1987年
}
