package terminal

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func TestWidth(t *testing.T) {
	for text, want := range map[string]int{"abc": 3, "「コーヒー、ｱ」": 15, "Ａ": 2, "か\u3099": 2, "scho\u0308n": 5, "𢌞": 2} {
		if got := Width(text); got != want {
			t.Errorf("Width(%q) = %d, want %d", text, got, want)
		}
	}
}

func TestPaint(t *testing.T) {
	p := &painter{columns: func() int { return 20 }}
	p.promptWidth.Store(3)
	for _, step := range []struct {
		line   string
		cursor int
		want   string
	}{
		{"「コーヒー、ｱ」", 8, "「コーヒー、ｱ」"},
		{"「コーヒー、ｱ」", 5, "「コーヒー、ｱ」\x1b[5D"},
		{"あいうえおかきくけこ", 10, "うえおかきくけこ"},
		{"あいうえおかきくけこ", 9, "うえおかきくけこ\x1b[2D"},
		{"あいうえおかきくけこ", 0, "あいうえおかきく\x1b[16D"},
		{"あいうえおかきくけこ\n", 11, "あいうえおかきくけこ\n"},
		{"a\tb", 3, "a␉b"},
	} {
		if got := string(p.Paint([]rune(step.line), step.cursor)); got != step.want {
			t.Errorf("%q at %d: got %q, want %q", step.line, step.cursor, got, step.want)
		}
	}
}

func guarded(pieces ...string) string {
	var out strings.Builder
	g := NewGuard(&out)
	for _, piece := range pieces {
		g.Write([]byte(piece))
	}
	return out.String()
}

func TestGuard(t *testing.T) {
	got := guarded("猫\x1b[2J\a\t\u009b\xff\r\na\rb\n")
	if want := "猫␛[2J␇\t\uFFFD\uFFFD\na\nb\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzGuard(f *testing.F) {
	f.Add("猫\xc2", "\x9b2J\r")
	f.Add("a\r", "\nb")
	f.Fuzz(func(t *testing.T, a, b string) {
		got := guarded(a, b)
		if whole := guarded(a + b); got != whole {
			t.Errorf("in pieces %q, whole %q", got, whole)
		}
		commands := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
		if !utf8.ValidString(got) || strings.ContainsFunc(got, commands) {
			t.Errorf("%q got through", got)
		}
	})
}
