package pmm

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
)

func TestCases(t *testing.T) {
	sjis, euc, jis := Options{Encoding: charset.ShiftJIS}, Options{Encoding: charset.EUCJP}, Options{Encoding: charset.ISO2022JP}
	exact := Options{Exact: true}
	for _, c := range []struct {
		name          string
		opt           Options
		pattern, text string
		want          []string
	}{
		{"overlapping", Options{}, "aa", "aaa", []string{"aa", "aa"}},
		{"trail byte is no letter", sjis, "A", "\x83\x41A", []string{"A"}},
		{"two codes", sjis, "髙", "\xFB\xFC\xEE\xE0", []string{"\xFB\xFC", "\xEE\xE0"}},
		{"one code if exact", Options{Encoding: charset.ShiftJIS, Exact: true}, "髙", "\xFB\xFC\xEE\xE0", []string{"\xFB\xFC"}},
		{"lead byte hides no line", sjis, `\nA`, "\x83\nA", []string{"\nA"}},
		{"not held by the encoding", sjis, "😀", "abc", nil},
		{"across two codes", euc, "海", "\xA4\xB3\xA4\xB3", nil},
		{"shift decides", jis, "$3", "\x1B$B$3\x1B(B$3", []string{"$3"}},
		{"shift codes within", jis, "ここ", "\x1B$B$3\x1B(B\x1B$@$3\x1B(B", []string{"$3\x1B(B\x1B$@$3"}},
		{"twins", Options{}, "〜", "〜～", []string{"〜", "～"}},
		{"no twins if exact", exact, "〜", "〜～", []string{"〜"}},
		{"decomposed", Options{}, "が", "かか\u3099が", []string{"か\u3099", "が"}},
		{"half composed", Options{}, "ậ", "a\u0302\u0323 â\u0323 ạ\u0302", []string{"a\u0302\u0323", "â\u0323", "ạ\u0302"}},
		{"Hangul", Options{}, "가", "\u1100\u1161 \u1100\u1161\u11A8", []string{"\u1100\u1161"}},
		{"ångström sign", sjis, "Å", "\x81\xF0", []string{"\x81\xF0"}},
		{"compatibility kanji differs", Options{}, "神", "\uFA19", nil},
		{"mark stays with its letter", Options{}, "セ", "セ\u309A", nil},
		{"mark alone", Options{}, "\u0301", "e\u0301 \u0301", []string{"\u0301"}},
		{"mark parted if exact", exact, "セ", "セ\u309A", []string{"セ"}},
		{"mark parted if loose", Options{Loose: true}, "セ", "セ\u309A", []string{"セ"}},
		{"variation selector", Options{}, "葛", "葛\U000E0100", []string{"葛"}},
		{"picture takes marks", Options{}, "{katakana}", "セ\u309A", []string{"セ\u309A"}},
		{"CRLF is one line end", Options{}, `\n\n`, "a\r\nb\r\n\r\n", []string{"\r\n\r\n"}},
		{"CR of a CRLF", Options{}, `\r`, "a\r\n", []string{"\r"}},
		{"CRLF as written", Options{}, `\r\n`, "a\r\nb\n", []string{"\r\n"}},
		{"within lines", Options{InLines: true}, "a{any}", "a\nab", []string{"ab"}},
	} {
		for _, off := range configurations {
			c.opt.off = off
			m, _ := mustCompile(t, c.opt, c.pattern)
			for padding := 0; padding < 300; padding += 1 + padding/70*37 {
				text := strings.Repeat("\t", padding) + c.text + strings.Repeat("\t", padding)
				var got []string
				for _, match := range scan(m.NewScanner(), []byte(text), 0, len(text)) {
					got = append(got, text[match.Start:match.End])
				}
				if !slices.Equal(got, c.want) {
					t.Fatalf("%s, off %05b, padding %d: got %q, want %q", c.name, off, padding, got, c.want)
				}
			}
		}
	}
}

// The whole automaton for this pattern has more than 2^40 states.
func TestNoStateExplosion(t *testing.T) {
	text := make([]byte, 300_000)
	want := 0
	for i := range text {
		text[i] = "ab"[uint32(i)*uint32(i)*2654435761>>20%2]
		if i >= 41 && text[i] == 'b' && text[i-41] == 'a' {
			want++
		}
	}
	m, _ := mustCompile(t, Options{}, "a{any:40}b")
	if got := len(scan(m.NewScanner(), text, 0, len(text))); got != want || len(m.current.words) > 2*m.maxWords {
		t.Errorf("%d matches, want %d; %d words", got, want, len(m.current.words))
	}
}

func TestBatchesStaySmallWhereMatchesAreDense(t *testing.T) {
	var texts []string
	for n := 1; n <= 100; n++ {
		texts = append(texts, strings.Repeat("a", n))
	}
	m, _ := mustCompile(t, Options{}, texts...)
	text, total := bytes.Repeat([]byte("a"), 20_000), 0
	for batch := range m.NewScanner().Scan(Window{Text: text, To: len(text)}) {
		if total += len(batch); len(batch) > 2*maxBatch {
			t.Fatalf("a batch of %d", len(batch))
		}
	}
	if want := 100*len(text) - 99*100/2; total != want {
		t.Errorf("%d matches, want %d", total, want)
	}
}
