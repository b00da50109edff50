package words

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/source"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// listed describes every token of a corpus, with or without its offsets.
func listed(t *testing.T, corpus Corpus, offsets bool) (list []string) {
	t.Helper()
	err := Run(t.Context(), corpus, Job[struct{}]{
		NewWorker: func() func(*Passage, *struct{}) error { return func(*Passage, *struct{}) error { return nil } },
		Merge: func(p *Passage, _ *struct{}) error {
			for line := range p.Lines() {
				for _, token := range line {
					w := p.Types[token.Type]
					if list = append(list, w.Surface+"/"+w.Lemma+"/"+w.POS); offsets {
						list = append(list, fmt.Sprint(p.Offset+int64(token.Start), p.Offset+int64(token.End)))
					}
				}
				list = append(list, "\n")
			}
			return nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func corpusIn(text, encoding string) Corpus {
	enc := must(charset.Lookup(encoding))
	data, _, _ := enc.AppendEncoded(nil, text, 0)
	in := source.FromBytes("", data)
	in.Encoding = enc
	return Corpus{Texts: []source.Text{in}}
}

func TestShortcutsFollowUnicode(t *testing.T) {
	random, alphabet := rand.New(rand.NewPCG(1, 2)), []rune("abZ019__..,;:''\"- \t@äя’")
	for range 20_000 {
		text := make([]rune, random.IntN(150))
		for i := range text {
			text[i] = alphabet[random.IntN(len(alphabet)-len(text)%2*3)] // every other text is ASCII
		}
		var got, want []string
		for _, w := range Split(string(text)) {
			got = append(got, w.Surface)
		}
		for rest, state := []byte(string(text)), -1; len(rest) > 0; {
			var word []byte
			if word, rest, state = uniseg.FirstWord(rest, state); bytes.ContainsFunc(word, IsWordCharacter) {
				want = append(want, string(word))
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%q: %q, want %q", string(text), got, want)
		}
	}
}

func TestSameInEveryEncodingAndCut(t *testing.T) {
	text := strings.Repeat("猫が走った〜。Don't run、ガラス戸の中。\r\n\nplain words\n", 40)
	want := listed(t, corpusIn(text, "utf-8"), false)
	if !slices.Contains(want, "走っ/走る/動詞-自立") || !slices.Contains(want, "Don't/Don't/") {
		t.Fatal(want[:14])
	}
	for _, encoding := range []string{"shift_jis", "euc-jp", "iso-2022-jp", "utf-16", "utf-8"} {
		corpus := corpusIn(text, encoding)
		if encoding == "utf-8" {
			corpus = corpusIn(norm.NFD.String(strings.ReplaceAll(text, "〜", "～")), encoding)
		}
		corpus.ChunkSize = 200
		if got := listed(t, corpus, false); !slices.Equal(got, want) {
			t.Errorf("%s: %q", encoding, got[:14])
		}
	}
}

func TestOffsetsAreAsStored(t *testing.T) {
	got := listed(t, corpusIn("-\nspa\u0308t, ab", "utf-8"), true)
	if want := []string{"spät/spät/", "2 8", "ab/ab/", "10 12", "\n"}; !slices.Equal(got, want) {
		t.Errorf("%q", got)
	}
}

func TestFold(t *testing.T) {
	for word, want := range map[string]string{
		"Größe": "grosse", "ｶﾞﾗｽ": "がらす", "Ａb": "ab", "國語": "国語", "こゝろ": "こころ", "たゞ": "ただ", "人々": "人人",
	} {
		if got := fold(word, pattern.FoldAll); got != want {
			t.Errorf("%s: %s, want %s", word, got, want)
		}
	}
}
