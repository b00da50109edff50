package replace

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/naive"
	"sigma/internal/pattern"
	"sigma/internal/source"
	"sigma/internal/syntax"
)

// naiveReplace returns the result as UTF-8 and, but for JIS, as bytes.
func naiveReplace(pairs []Pair, enc *charset.Encoding, data []byte) (decoded string, raw []byte, counts []int64) {
	letters := naive.Letters(enc, data)
	canonical := naive.Canonicals(letters)
	keep := func(l naive.Letter) { decoded, raw = decoded+l.Text, append(raw, data[l.Start:l.End]...) }
	xs, tests := make([]pattern.Pattern, len(pairs)), make([][]naive.Test, len(pairs))
	for n, pair := range pairs {
		xs[n], _ = pattern.Parse("", pair.X)
		tests[n] = naive.Tests(xs[n])
	}
	counts = make([]int64, len(pairs))
	for i := 0; i < len(letters); {
		best := -1
		for n := range pairs {
			if naive.Fits(tests[n], canonical[i:]) && (best < 0 || len(tests[n]) >= len(tests[best])) {
				best = n
			}
		}
		if best < 0 {
			keep(letters[i])
			i++
			continue
		}
		counts[best]++
		var pictures []naive.Letter
		for _, part := range xs[best] {
			i += len(naive.Letters(charset.UTF8, []byte(part.Text)))
			pictures, i = append(pictures, letters[i:i+part.Count]...), i+part.Count
		}
		y, _ := pattern.ParseTemplate("", pairs[best].Y, len(pictures), false)
		for _, f := range y {
			if raw, _, _ = enc.AppendEncoded(raw, f.Text, 0); f.Text == "" {
				keep(pictures[f.Picture])
			}
			decoded += f.Text
		}
	}
	return decoded, raw, counts
}

func TestEqualsNaiveAcrossCuts(t *testing.T) {
	encodings := naive.Encodings()[:6]
	for seed := range 1500 {
		r := naive.NewRandom(seed)
		enc, to := encodings[r.IntN(len(encodings))], charset.UTF8
		if r.IntN(3) > 0 {
			to = enc
		}
		pairs := make([]Pair, 1+r.IntN(1+r.IntN(12)))
		for i := range pairs {
			pairs[i] = Pair{r.Pattern(3, r.IntN(3) == 0), []string{"", "x", "乙", "乙x"}[r.IntN(4)]}
			if x, _ := pattern.Parse("", pairs[i].X); x.Pictures() > 0 {
				pairs[i].Y = fmt.Sprintf("{%d}%s{any}", 1+r.IntN(x.Pictures()), pairs[i].Y)
			}
		}
		bytewise := to == enc && enc != charset.ISO2022JP
		data := r.Text(enc, r.IntN(300), bytewise && r.IntN(2) == 0)
		text := source.FromBytes("text", data)
		text.Encoding = enc
		replacer, err := Compile(Spec{Pairs: pairs})
		if err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		tuning := source.Tuning{Workers: 1 + r.IntN(4), ChunkSize: 1 + r.IntN(1<<r.IntN(10))}
		counts, err := replacer.Run(context.Background(), &out, []Text{text}, Options{To: to, tuning: tuning})
		decoded, _, _ := to.AppendUTF8(nil, out.Bytes(), 0)
		wantDecoded, wantRaw, wantCounts := naiveReplace(pairs, enc, data)
		if err != nil || !slices.Equal(counts, wantCounts) || bytewise && !bytes.Equal(out.Bytes(), wantRaw) || !bytewise && string(decoded) != wantDecoded {
			t.Fatalf("seed %d, %s to %s, %q: %v\ngot  %q\nwant %q", seed, enc.Name(), to.Name(), pairs, err, decoded, wantDecoded)
		}
	}
}

func run(pairs []Pair, text string, from, to *charset.Encoding, chunk int) (string, error) {
	r, err := Compile(Spec{Pairs: pairs})
	if err != nil {
		return "", err
	}
	in := source.FromBytes("in", []byte(text))
	in.Encoding = from
	var out strings.Builder
	_, err = r.Run(context.Background(), &out, []Text{in}, Options{To: to, KeepBOM: true, tuning: source.Tuning{ChunkSize: chunk}})
	return out.String(), err
}

func TestCases(t *testing.T) {
	utf8, sjis, jis := charset.UTF8, charset.ShiftJIS, charset.ISO2022JP
	for _, c := range []struct {
		x, y, text, want string
		from, to         *charset.Encoding
	}{
		{"こ", "a", "\x1B$B$\"$3$\"\x1B(B", "\x1B$B$\"\x1B(Ba\x1B$B$\"\x1B(B", jis, jis},
		{"a", "こ", "aa", "\x1B$B$3$3\x1B(B", jis, jis},
		{"a", "b", "\uFEFFa", "\uFEFFb", utf8, utf8},
		{`\r\n`, `\n`, "a\r\nb\n", "a\nb\n", utf8, utf8},
		{`\r{any}`, "{any}", "a\r\nb", "a\nb", utf8, utf8},
		{"{N:4}", "{4}{N:2}", "1967", "767", utf8, utf8},
		{"z", "😀", "aか\u3099", "a\x82\xAA", utf8, sjis},
		{"a", "b", "a\xFF\x82\xA0", "b\xFFあ", sjis, utf8},
	} {
		for _, chunk := range []int{0, 1, 4} {
			if c.to == jis && chunk > 0 {
				continue // a cut may add a pair of shift codes
			}
			if got, err := run([]Pair{{c.x, c.y}}, c.text, c.from, c.to, chunk); got != c.want || err != nil {
				t.Errorf("%s to %s in %q: got %q, %v", c.x, c.y, c.text, got, err)
			}
		}
	}
}

func TestUnencodableHasItsPlace(t *testing.T) {
	for text, want := range map[string]charset.UnencodableError{"あいa": {Rune: '😀', Offset: 6}, "あ𢌞": {Rune: '𢌞', Offset: 3}} {
		_, err := run([]Pair{{"a", "x😀"}}, text, charset.UTF8, charset.ShiftJIS, 0)
		if got, ok := errors.AsType[*charset.UnencodableError](err); !ok || got.Rune != want.Rune || got.Offset != want.Offset {
			t.Errorf("%s: %v", text, err)
		}
	}
}

type largestWrite struct{ largest, total int }

func (w *largestWrite) Write(p []byte) (int, error) {
	w.largest, w.total = max(w.largest, len(p)), w.total+len(p)
	return len(p), nil
}

func TestGrowingTextIsNotHeld(t *testing.T) {
	r, _ := Compile(Spec{Pairs: []Pair{{"a", strings.Repeat("b", 5000)}}})
	var w largestWrite
	_, err := r.Run(context.Background(), &w, []Text{source.FromBytes("in", bytes.Repeat([]byte("a"), 20_000))}, Options{})
	if err != nil || w.total != 100_000_000 || w.largest > 2*maxBuilt {
		t.Errorf("%+v, %v", w, err)
	}
}

func FuzzCompile(f *testing.F) {
	f.Add(`a{N:2}{any}`, `{3}\n{N}`, "a12か\u3099")
	f.Fuzz(func(t *testing.T, x, y, text string) {
		r, err := Compile(Spec{Pairs: []Pair{{x, y}}})
		if err != nil {
			if _, ok := errors.AsType[*syntax.Error](err); !ok {
				t.Fatalf("no caret: %v", err)
			}
			return
		}
		if _, err := r.Run(context.Background(), io.Discard, []Text{source.FromBytes("in", []byte(text))}, Options{}); err != nil {
			t.Fatal(err)
		}
	})
}
