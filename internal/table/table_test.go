package table

import (
	"encoding/json"
	"io"
	"strings"
	"testing"
)

func TestFormats(t *testing.T) {
	for format, want := range map[Format]string{
		Text: "吾輩ｱ        7  1 2\n" +
			"=A1␉\"\\␊  -1200\n",
		TSV: "word\tcount\tin\n" +
			"吾輩ｱ\t7\t1 2\n" +
			`=A1\t"\\\n` + "\t-1200\t\n",
		CSV: "\uFEFF\"word\",\"count\",\"in\"\r\n" +
			"\"吾輩ｱ\",7,1 2\r\n" +
			"\"'=A1\t\"\"\\\n\",-1200,\r\n",
		JSONL: `{"word":"吾輩ｱ","count":7,"in":[1,2]}` + "\n" +
			`{"word":"=A1\t\"\\\n","count":-1200,"in":[]}` + "\n",
	} {
		var out strings.Builder
		w := NewWriter(&out, format, "word", "count", "in")
		w.String("吾輩ｱ")
		w.Int(7)
		w.Ints([]int{1, 2})
		w.String("=A1\t\"\\\n")
		w.Int(-1200)
		w.Ints(nil)
		if err := w.Close(); err != nil || out.String() != want {
			t.Errorf("%s: got %q, %v; want %q", format, out.String(), err, want)
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	w := NewWriter(io.Discard, JSONL, "word", "count")
	if n := testing.AllocsPerRun(100, func() { w.String("猫\n"); w.Int(12345) }); n > 0 {
		t.Errorf("%v allocations a row", n)
	}
}

func FuzzJSONCell(f *testing.F) {
	f.Add("a\x00\"\xe7", "\x8c\xab\xff\xe7\x8c")
	f.Fuzz(func(t *testing.T, a, b string) {
		var out strings.Builder
		w := NewWriter(&out, JSONL, "text")
		cell := w.BeginText()
		io.WriteString(cell, a)
		io.WriteString(cell, b)
		w.EndText()
		w.Close()
		var row struct{ Text string }
		if err := json.Unmarshal([]byte(out.String()), &row); err != nil || row.Text != string([]rune(a+b)) {
			t.Errorf("%q reads back as %q, %v", out.String(), row.Text, err)
		}
	})
}
