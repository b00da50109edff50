package sortcmd

import (
	"errors"
	"io"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/syntax"
)

func mustKeys(t testing.TB, written ...string) (keys []*Key) {
	t.Helper()
	for _, text := range written {
		key, err := ParseKey("key", text)
		if err != nil {
			t.Fatal(err)
		}
		keys = append(keys, key)
	}
	return keys
}

func TestOrders(t *testing.T) {
	for _, c := range []struct {
		key      string
		form     Form
		in, want string
	}{
		{";numeric", Records, "10 x -2 －１０ 9.5 1,000 .5 -0 0 -2.5 ００３ No.4", "－１０ -2.5 -2 -0 0 .5 ００３ No.4 9.5 10 1,000 x"},
		{";numeric;desc", Records, "x 1 1.5 -1 -1.5 12345678901234567890123", "12345678901234567890123 1.5 1 -1 -1.5 x"},
		{";numeric;missing=drop", Count, "1.0 x 01 2", "2\t1.0 1\t2"},
		{";collate=de", Records, "Af Ärger Ad Az", "Ad Af Ärger Az"},
		{";collate=de-phonebook", Records, "Af Ärger Ad Az", "Ad Ärger Af Az"},
		{";collate=sv", Records, "Ärger Zon Af", "Af Zon Ärger"},
		{";collate=ja", Records, "き カ あ", "あ カ き"},
		{";collate=jis", Records, "一 😀 愛 亜 あ a", "a あ 亜 愛 一 😀"},
		{"", Count, "か\u3099 が 〜 ～ \uFA10 \u585A \u212B Å", "2\t\u212B 2\tか\u3099 1\t\u585A 1\t\uFA10 2\t〜"},
		{"{[か]+};missing=drop", Keys, "かか\u3099 か\u3099", "か"},
		{`a\|\;|{[|;]+};missing=drop`, Keys, "xa|;y z;|;", ";|; a|;"},
		{";from=<;to=>;every", Keys, "<b>x<a><c", "a b c"},
		{";from=/;to=/;every", Keys, "/b/a/c", "a b c"},
		{"{any+}", Both, "a\xffb", "a\ta\xffb"},
		{"", Unique, "\xff \xfe \xff", "\xfe \xff"},
	} {
		text := FromBytes("t", []byte(strings.ReplaceAll(c.in, " ", "\n")))
		text.Encoding = charset.UTF8
		var out strings.Builder
		_, err := Sort(t.Context(), &out, []Text{text}, Options{Keys: mustKeys(t, c.key), Form: c.form})
		if got := strings.ReplaceAll(out.String(), "\n", " "); err != nil || got != c.want+" " {
			t.Errorf("%s on %q: got %q, %v; want %q", c.key, c.in, got, err, c.want)
		}
	}
}

func TestKeyMistakes(t *testing.T) {
	for text, offset := range map[string]int{
		"a|": 2, "|a": 0, "{N+": 3, "{N:0}": 3, ";dsc": 1, ";desc=1": 5, ";desc;desc": 6, ";from=": 6,
		";to=a{x}": 6, ";missing=no": 9, ";collate=klingon": 9, ";collate=de-phonbook": 9, ";numeric;right": 9,
	} {
		_, err := ParseKey("key", text)
		if mistake, ok := errors.AsType[*syntax.Error](err); !ok || mistake.Offset != offset || mistake.Text != text {
			t.Errorf("%s: want a mistake at %d, got %v", text, offset, err)
		}
	}
}

func TestRecordTooLong(t *testing.T) {
	text := FromBytes("long", []byte("a\n"+strings.Repeat("x", records.MaxSize+1)))
	if _, err := Sort(t.Context(), io.Discard, []Text{text}, Options{}); err == nil || !strings.Contains(err.Error(), "long: the record at offset 2") {
		t.Errorf("got %v", err)
	}
}

func FuzzParseKey(f *testing.F) {
	for _, key := range []string{"", "{kanji:5};from=(AU)", `{[^;]+}|a\|;to=\;;every;desc`, "{N+};numeric", ";collate=jis;reverse;right", `;from=\`} {
		f.Add(key, []byte("(AU)猫田 12;か\u3099\r\n\xff"))
	}
	f.Fuzz(func(t *testing.T, written string, data []byte) {
		key, err := ParseKey("key", written)
		if err != nil {
			if mistake, ok := errors.AsType[*syntax.Error](err); !ok || mistake.Offset < 0 || mistake.Offset > len(written) {
				t.Fatalf("no place in %v", err)
			}
			return
		}
		if _, err := Sort(t.Context(), io.Discard, []Text{FromBytes("t", data)}, Options{Keys: []*Key{key}, Form: Both}); err != nil {
			t.Fatal(err)
		}
	})
}
