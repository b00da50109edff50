package pattern

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/internal/syntax"
)

func describe(k Keyword) string {
	var pieces []string
	for _, p := range k.Pieces {
		s := ""
		for _, part := range p {
			if s += part.Text; part.Class != nil {
				s += fmt.Sprintf("<%d of %d>", part.Count, part.Class.Set.Size())
			}
		}
		pieces = append(pieces, s)
	}
	return strings.Join(pieces, "|")
}

func TestParseKeyword(t *testing.T) {
	for text, want := range map[string]string{
		` a b `: " a b ", `a\n\t\\\{\.\$}`: "a\n\t\\{.$}", `19{N:2}{A}`: "19<2 of 10><1 of 26>",
		`a...b....c`: "a|b|.c", `a\...b`: "a...b", `...a...`: "a", `{[a-c\]-]}`: "<1 of 5>", "{[か\u3099]}": "<1 of 1>",
	} {
		if k, err := ParseKeyword("", text); err != nil || describe(k) != want {
			t.Errorf("%s: got %q, %v; want %q", text, describe(k), err, want)
		}
	}
}

func TestMistakesHaveTheirPlace(t *testing.T) {
	for text, want := range map[string]int{
		"": 0, "...": 0, `a\`: 1, `a\d`: 1, "a{kanjy}": 2, "a{N": 1, "{N:0}": 3, "{N:x}": 3, "{N:2": 4,
		"{[z-a]}": 2, "{[a": 1, "{[]}": 1, "a\xFF": 1, "{N:9000}{N:9000}": 8,
	} {
		var mistake *syntax.Error
		if _, err := ParseKeyword("", text); !errors.As(err, &mistake) || mistake.Offset != want {
			t.Errorf("%q: %v; want a mistake at %d", text, err, want)
		}
	}
}

func TestCaretStandsUnderWideText(t *testing.T) {
	_, err := Parse("keyword", "猫{kanjy}")
	if !strings.HasSuffix(err.Error(), "\n  猫{kanjy}\n     ^") {
		t.Error(err)
	}
}

// The shortcuts must stay right when Unicode's tables are updated.
func TestShortcutsAgreeWithUnicode(t *testing.T) {
	for r := range rune(unicode.MaxRune) {
		if IsMark(r) != Marks().Has(r) {
			t.Errorf("IsMark(%U) is wrong", r)
		}
		if d := norm.NFD.PropertiesString(string(r)).Decomposition(); utf8.RuneCount(d) > 1 && !compositeBlocks.Has(r) {
			t.Errorf("%U is a composite", r)
		}
	}
}

func FuzzParseKeyword(f *testing.F) {
	f.Add(`a\n{N:2}...{[^あ-お\]]}が`)
	f.Fuzz(func(t *testing.T, text string) {
		k, err := ParseKeyword("", text)
		var mistake *syntax.Error
		if err != nil && (!errors.As(err, &mistake) || mistake.Offset > len(text) || !strings.HasSuffix(err.Error(), "^")) {
			t.Fatalf("bad error: %v", err)
		}
		for _, p := range k.Pieces {
			for _, fold := range []Fold{0, FoldAll} {
				NewSpeller(Rules{Fold: fold}).Spell(p, func(cells []int32) {
					if len(cells) == 0 {
						t.Error("a piece has no cells")
					}
				})
			}
		}
	})
}
