package regex

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/naive"
	"sigma/internal/pattern"
	"sigma/internal/syntax"
)

func TestCutTextsAndSpellings(t *testing.T) {
	for seed := range 400 {
		r := naive.NewRandom(seed)
		expr := randomExpr(r, r.IntN(4))
		m := mustCompile(t, expr, Options{}).NewMatcher()
		for _, enc := range naive.Encodings() {
			text := r.Text(enc, 15, seed%2 == 0)
			start, end, found, _ := m.Find(enc, text, 0, true)
			for cut := range len(text) {
				s, e, f, more := m.Find(enc, text[:cut], 0, false)
				if more && found && s > start || !more && (s != start || e != end || f != found) {
					t.Fatalf("%q in %s %q cut at %d: %d-%d %v %v, want %d-%d", expr, enc.Name(), text, cut, s, e, f, more, start, end)
				}
			}
			if m.Match(enc, text, 0) != (matches(m, enc, text) != nil) {
				t.Fatalf("%q in %s %q: Match and Each differ", expr, enc.Name(), text)
			}
		}
		text := norm.NFC.Bytes(r.Text(charset.UTF8, 15, false))
		if len(matches(m, charset.UTF8, text)) != len(matches(m, charset.UTF8, norm.NFD.Bytes(text))) {
			t.Fatalf("%q in %+q: decomposing changes the count", expr, text)
		}
	}
}

func TestRules(t *testing.T) {
	for _, c := range []struct {
		expr, text string
		fold       pattern.Fold
		want       string
	}{
		{"〜", "a～", 0, "[[1 4]]"},
		{"[^〜]", "～", 0, "[]"},
		{"^が", "か\u3099", 0, "[[0 6]]"},
		{"か\u3099", "が", 0, "[[0 3]]"},
		{"か", "かか\u3099", 0, "[[0 3]]"},
		{`\n`, "\r\n\r\n\r", 0, "[[0 2] [2 4] [4 5]]"},
		{`a\r\n`, "a\r\n", 0, "[[0 3]]"},
		{".", "\r\xff\xc0\x80a", 0, "[[4 5]]"},
		{`\/`, "/", 0, "[[0 1]]"},
		{"[が-ご]+", "ｶﾞゴ", pattern.FoldAll, "[[0 9]]"},
		{"[^a]", "A", pattern.FoldCase, "[]"},
	} {
		m := mustCompile(t, c.expr, Options{Fold: c.fold}).NewMatcher()
		for range 2 { // the second time, the tables are filled
			if got := fmt.Sprint(matches(m, charset.UTF8, []byte(c.text))); got != c.want {
				t.Errorf("%q in %q: got %s, want %s", c.expr, c.text, got, c.want)
			}
		}
	}
}

func TestCarets(t *testing.T) {
	for expr, want := range map[string]int{"(a))b": 3, "a[b": 1, "(a": 2, "a*|*": 3, `a\1`: 1, "a{2000}": 1, "a(?=b)": 1, strings.Repeat("a{999}", 30): 0} {
		_, err := Compile("regex", "/"+expr+"/", 1, 1+len(expr), Options{})
		if e, ok := errors.AsType[*syntax.Error](err); !ok || e.Offset != 1+want {
			t.Errorf("%q: got %v, want a caret at %d", expr, err, want)
		}
	}
}
