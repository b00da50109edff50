package utf8check

import (
	"math/rand/v2"
	"testing"
	"unicode/utf8"
)

func TestAgreesWithTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	runes := []rune{'a', 0x7F, 0x80, 0x7FF, 0x800, 'あ', 0xD7FF, 0xE000, 0xFFFF, 0x10000, 0x10FFFF}
	const edges = "\x00\x7F\x80\x8F\x90\x9F\xA0\xBF\xC0\xC1\xC2\xDF\xE0\xE1\xED\xEF\xF0\xF1\xF4\xF5\xFF"
	for range 200_000 {
		var text []byte
		for range 1 + rng.IntN(50) {
			text = utf8.AppendRune(text, runes[rng.IntN(len(runes))])
		}
		for range rng.IntN(2) {
			text[rng.IntN(len(text))] = edges[rng.IntN(len(edges))]
		}
		if text = text[:len(text)-rng.IntN(5)/4]; Valid(text) != utf8.Valid(text) {
			t.Fatalf("%q: got %v", text, Valid(text))
		}
	}
}
