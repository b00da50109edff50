package pmm

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"testing/iotest"

	"sigma/charset"
	"sigma/internal/naive"
)

// configurations switch the accelerators off in turn, down to the plain machine.
var configurations = []accelerator{
	0, givingUp, vectors | givingUp, hashing | givingUp, prefilter, prefilter | vectors, prefilter | interleaving,
}

func mustCompile(t testing.TB, opt Options, texts ...string) (*Machine, []Pattern) {
	t.Helper()
	patterns := make([]Pattern, len(texts))
	for i, text := range texts {
		var err error
		if patterns[i], err = Parse(text); err != nil {
			t.Fatal(err)
		}
	}
	m, err := Compile(patterns, opt)
	if err != nil {
		t.Fatal(err)
	}
	return m, patterns
}

func scan(s *Scanner, text []byte, from, to int) (all []Match) {
	for batch := range s.Scan(Window{Text: text, From: from, To: to}) {
		all = append(all, batch...)
	}
	return all
}

func naiveMatches(patterns []Pattern, enc *charset.Encoding, text []byte) (all []Match) {
	letters := naive.Letters(enc, text)
	canonical := naive.Canonicals(letters)
	for p := range patterns {
		tests := naive.Tests(patterns[p])
		for i := range letters {
			if naive.Fits(tests, canonical[i:]) {
				all = append(all, Match{letters[i].Start, letters[i+len(tests)-1].End, p})
			}
		}
	}
	slices.SortFunc(all, compareMatches)
	return all
}

func firstDifference(got, want []Match) string {
	i := 0
	for i < min(len(got), len(want)) && got[i] == want[i] {
		i++
	}
	return fmt.Sprintf("match %d: got %v, want %v", i, got[i:min(i+3, len(got))], want[i:min(i+3, len(want))])
}

func TestEveryPathEqualsNaive(t *testing.T) {
	encodings := naive.Encodings()
	for seed := range 240 {
		r := naive.NewRandom(seed)
		enc := encodings[seed%len(encodings)]
		if enc.Name() == "gb18030" && seed > 24 {
			continue // its classes are slow to build
		}
		texts := make([]string, 1+r.IntN([]int{1, 3, 12, 150}[r.IntN(4)]))
		parts, withPictures := 1+r.IntN(7), r.IntN(2) == 0
		for i := range texts {
			if texts[i] = r.Pattern(parts, withPictures); seed%3 == 0 {
				texts[i] += r.Pattern(2, false)
			}
		}
		text := r.Text(enc, r.IntN(900), r.IntN(2) == 0)
		var want []Match
		for _, off := range configurations {
			m, patterns := mustCompile(t, Options{Encoding: enc, off: off}, texts...)
			if want == nil {
				want = naiveMatches(patterns, enc, text)
			}
			m.inCharacters = r.IntN(2) == 0
			if r.IntN(4) == 0 {
				m.maxWords = 3000 + r.IntN(20000) // so that tables are given up midway
			}
			// Cut at any byte, also within a character.
			s, cut := m.NewScanner(), r.IntN(len(text)+1)
			got := append(scan(s, text, 0, cut), scan(s, text, cut, len(text))...)
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s, off %05b, %q: %s", seed, enc.Name(), off, texts, firstDifference(got, want))
			}
		}
	}
}

func TestFindAcrossReads(t *testing.T) {
	for seed, enc := range naive.Encodings() {
		r := naive.NewRandom(seed + 100)
		m, patterns := mustCompile(t, Options{Encoding: enc}, r.Pattern(3, false), r.Pattern(3, true), `\n`)
		text := r.Text(enc, 70_000, true)
		var got []Match
		err := m.Find(iotest.HalfReader(bytes.NewReader(text)), func(match Match) error {
			got = append(got, match)
			return nil
		})
		if want := naiveMatches(patterns, enc, text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %v: %s", enc.Name(), err, firstDifference(got, want))
		}
	}
}

func TestVectorsAgreeWithPlainGo(t *testing.T) {
	if !hasVectors {
		t.Skip("no vector routines on this processor")
	}
	for seed := range 2000 {
		r := naive.NewRandom(seed)
		shapes := make([]shape, 1+r.IntN(2)*r.IntN(bucketCount))
		for b := range shapes {
			for i := range shapes[b] {
				for range 1 + seed%2*r.IntN(3) {
					shapes[b][i].add(byte(r.IntN(3) * 0x55))
				}
			}
		}
		filter := &teddy{single: len(shapes) == 1, literal: len(shapes) == 1}
		for range 2 + r.IntN(maxProbes-1) {
			filter.addProbe(shapes, r.IntN(windowSize))
		}
		text := make([]byte, 400)
		for i := range text {
			text[i] = byte(r.IntN(3) * 0x55)
		}
		from, to := r.IntN(64), len(text)-windowSize-r.IntN(64)
		got, want := make([]int32, 600), make([]int32, 600)
		want = want[:filter.find(want, text, from, to)]
		filter.vectors = true
		if got = got[:filter.find(got, text, from, to)]; !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
