package table

import (
	"math"
	"strings"
	"testing"
)

func TestDecimalsStayNumbers(t *testing.T) {
	for format, want := range map[Format]string{
		Text:  "item  score\n-a    -1.26\nb      0.00\nc\n",
		CSV:   "\uFEFF\"item\",\"score\"\r\n\"'-a\",-1.26\r\n\"b\",0.00\r\n\"c\",\r\n",
		JSONL: `{"item":"-a","score":-1.26}` + "\n" + `{"item":"b","score":0.00}` + "\n" + `{"item":"c","score":null}` + "\n",
	} {
		var out strings.Builder
		w := NewWriter(&out, format, "item", "score")
		w.Heading()
		for i, x := range []float64{-1.256, -0.001, math.NaN()} {
			w.String([]string{"-a", "b", "c"}[i])
			w.Decimal(x, 2)
		}
		if err := w.Close(); err != nil || out.String() != want {
			t.Errorf("%s: got %q, %v; want %q", format, out.String(), err, want)
		}
	}
}
