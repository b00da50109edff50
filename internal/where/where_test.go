package where

import (
	"errors"
	"testing"

	"sigma/internal/syntax"
)

func TestHolds(t *testing.T) {
	for _, test := range []struct {
		condition, value string
		want             bool
	}{
		{"a=夏目漱石", "夏目漱石", true},
		{"a=夏目", "夏目漱石", false},
		{"a〜夏目", "夏目漱石", true},
		{"a ~ GOETHE", "Goethe, J. W.", true},
		{"a=か\u3099", "が", true},
		{"a=〜の話", "〜の話", true},
		{"a=148", "000148", true},
		{"a=010", "8", false},
		{"a=9007199254740993", "9007199254740992", false},
		{"a＜１０", "9", true},
		{"a<=1905", "1905-03-01", true},
		{"a>1905", "1905年", false},
		{"a>1905", "unknown", false},
		{"a>=1905-02", "1905-03-01", true},
		{"a>-1.5", "-1.25", true},
		{"a<z", "", false},
		{"a=", "", true},
		{"a!=x", "", true},
	} {
		c, err := Parse(test.condition)
		if err != nil || c.Holds(test.value) != test.want {
			t.Errorf("%s on %q: want %v (error %v)", test.condition, test.value, test.want, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"author=夏目", "year >= 19.5", "=x", "a", "a=>1", "a！＝", "a<", "\xff~\xff"} {
		f.Add(seed, "1905年")
	}
	f.Fuzz(func(t *testing.T, text, value string) {
		c, err := Parse(text)
		if err != nil {
			if e, ok := errors.AsType[*syntax.Error](err); !ok || e.Offset > len(text) || e.Error() == "" {
				t.Fatalf("%q: no caret in %v", text, err)
			}
			return
		}
		again, err := Parse(c.String())
		if err != nil || again.Holds(value) != c.Holds(value) {
			t.Fatalf("%q means something else as %q: %v", text, c, err)
		}
	})
}
