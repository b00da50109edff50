package lines

import (
	"math/rand/v2"
	"slices"
	"testing"

	"sigma/charset"
)

func TestAgainstDecoding(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		enc := []*charset.Encoding{charset.UTF8, charset.UTF16LE, charset.UTF16BE}[rng.IntN(3)]
		text := make([]byte, rng.IntN(150))
		for i := range text {
			if text[i] = "\x00a\x8A\x8D\x0B\x0C"[rng.IntN(6)]; rng.IntN(40) == 0 {
				text[i] = "\r\n"[rng.IntN(2)]
			}
		}
		first, last := -1, -1
		var all []int32
		for i := 0; i < len(text); {
			c := enc.Decode(text[i:], 0)
			if c.Rune == '\n' || c.Rune == '\r' {
				all = append(all, int32(7+i))
				if last = i; first < 0 {
					first = i
				}
			}
			i += c.Size
		}
		if Next(enc, text) != first || Last(enc, text) != last || index(text) != indexPlain(text) || !slices.Equal(AppendAll(nil, enc, text, 7), all) {
			t.Fatalf("%s %q: got %d and %d, want %d and %d", enc.Name(), text, Next(enc, text), Last(enc, text), first, last)
		}
	}
}
