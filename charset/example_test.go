package charset_test

import (
	"fmt"
	"log"
	"os"

	"sigma/charset"
)

func ExampleDetect() {
	fmt.Println(charset.Detect([]byte("\x94\x4c\x82\xaa\x82\xa2\x82\xe9")).Encoding.Name())
	fmt.Println(charset.Detect([]byte("M\xe4dchen")).Encoding.Name())
	// Output:
	// shift_jis
	// windows-1252
}

// The second byte of ア in Shift_JIS is that of the letter A.
func ExampleEncoding_Sync() {
	text := []byte("\x83AA")
	for _, at := range []int{1, 2} {
		start, shift := charset.ShiftJIS.Sync(text, 0, at)
		fmt.Printf("byte %d is in %c\n", at, charset.ShiftJIS.Decode(text[start:], shift).Rune)
	}
	// Output:
	// byte 1 is in ア
	// byte 2 is in A
}

func ExampleEncoding_AppendCodes() {
	for _, code := range charset.ShiftJIS.AppendCodes(nil, '髙', 0) {
		fmt.Printf("%X\n", code.Bytes[:code.Len])
	}
	// Output:
	// FBFC
	// EEE0
}

func ExampleEncoding_CodeRanges() {
	for _, r := range charset.UTF8.CodeRanges([][2]rune{{'ぁ', 'ん'}}) {
		fmt.Printf("%X-%X\n", r.Lo[:r.Len], r.Hi[:r.Len])
	}
	// Output:
	// E38181-E381BF
	// E38280-E38293
}

func ExampleEncoding_AppendEncoded() {
	_, _, err := charset.ShiftJIS.AppendEncoded(nil, "森鷗外", 0)
	fmt.Println(err)
	// Output: shift_jis cannot hold the character 鷗 (U+9DD7) at offset 3
}

func ExampleNewConverter() {
	c := charset.NewConverter(os.Stdout, charset.ISO2022JP, charset.UTF8)
	if _, err := c.Write([]byte("\x1b$BG-\x1b(B\n")); err != nil {
		log.Fatal(err)
	}
	if err := c.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: 猫
}
