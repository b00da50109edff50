package commands

import (
	"slices"
	"strings"
	"testing"
)

func wordTexts(words []word) []string {
	var texts []string
	for _, w := range words {
		texts = append(texts, w.text)
	}
	return texts
}

func TestSplitWords(t *testing.T) {
	for line, want := range map[string][]string{
		"  SEA　猫\tA.* ":                {"SEA", "猫", "A.*"},
		`-d \n\n C:\texts\`:            {"-d", `\n\n`, `C:\texts\`},
		`" a b " '' 'it''s' "'"`:       {" a b ", "", "it's", "'"},
		`-d' ' -k"a b"`:                {"-d ", "-ka b"},
		`geht's 5" a.'b`:               {"geht's", `5"`, "a.'b"},
		`S.'A.B' x.'a b' .X.'p q'`:     {"S.'A.B'", "x.'a b'", ".X.'p q'"},
		`--item=" " --output=X.'a b'`:  {"--item= ", "--output=X.'a b'"},
		`-oX.'a b' X.'it''s mine' "-"`: {"-oX.'a b'", "X.'it''s mine'", "-"},
	} {
		words, err := splitWords(line)
		if got := wordTexts(words); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v; want %q", line, got, err, want)
		}
	}
	for _, line := range []string{`"a`, `X.'a b`, `'a'b`, `'a''`} {
		if _, err := splitWords(line); err == nil || !strings.HasSuffix(err.Error(), "^") {
			t.Errorf("%s: got %v, want an error with a caret", line, err)
		}
	}
}

func FuzzSplitWords(f *testing.F) {
	f.Add(`SEA --item=" " X.'a b' "-x" 'it''s' \n`)
	f.Fuzz(func(t *testing.T, line string) {
		words, err := splitWords(line)
		if err != nil {
			return
		}
		again, err := splitWords(joinWords(words))
		if err != nil || !slices.Equal(again, words) {
			t.Errorf("%q became %q, %v", wordTexts(words), wordTexts(again), err)
		}
	})
}

func FuzzAnyValueIsOneWord(f *testing.F) {
	for _, value := range []string{"", "a b", `"'`, "-o", "X.'", "--x=\n y"} {
		f.Add(value)
	}
	f.Fuzz(func(t *testing.T, value string) {
		want := []word{{text: value, literal: true}}
		if got, err := splitWords(joinWords(want)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q became %v, %v", value, got, err)
		}
	})
}
