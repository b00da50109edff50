package kanji

import (
	"slices"
	"strings"
	"testing"
)

func TestVariants(t *testing.T) {
	const same = "國国 學学 體体 舊旧 瀨瀬 鷗鴎 廻迴 辨弁 瓣弁 辯弁 髙高 﨑崎 𠮷吉 嶋島 邊辺 邉辺 齋斎 濵浜 濱浜 𠮟叱 \uFA19神"
	const apart = "后後 机機 叶葉 干乾 干幹 里裏 面麺 谷穀 斉斎 坂阪 一壱 云言 生棲 回廻 活闊 害碍 あア"
	for words, want := range map[string]bool{same: true, apart: false} {
		for word := range strings.FieldsSeq(words) {
			if pair := []rune(word); slices.Contains(Variants(pair[0]), pair[1]) != want {
				t.Errorf("%s: the variants are %q", word, string(Variants(pair[0])))
			}
		}
	}
	for _, r := range []rune{-1, 'a', '犬', 0x10FFFF} {
		if got := Variants(r); got != nil {
			t.Errorf("%U: got %q", r, string(got))
		}
	}
}

func TestClassesAreClosed(t *testing.T) {
	for _, r := range All() {
		forms := Variants(r)
		if len(forms) < 2 || !slices.Contains(forms, r) {
			t.Fatalf("%c: got %q", r, string(forms))
		}
		for _, form := range forms {
			if !slices.Equal(Variants(form), forms) {
				t.Fatalf("%c and %c disagree", r, form)
			}
		}
	}
}
