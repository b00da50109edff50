package sortcmd

import (
	"strings"
	"testing"

	"sigma/internal/layout"
	"sigma/internal/source"
)

func TestSortByFields(t *testing.T) {
	csv := layout.Options{CSV: true}
	for _, c := range []struct {
		layout          layout.Options
		key, text, want string
		form            Form
	}{
		{layout.Options{Field: ","}, ";field=2", "a,z\nb\nc,\nd,y\n", "c,\nd,y\na,z\nb\n", Records},
		{layout.Options{Field: ","}, ";field=2;from=-", "a-1,x-3\nb-2,x-2\n", "2\n3\n", Keys},
		{layout.Options{Field: ","}, "{N+};field=2;every", "9,1 2\n8,2\n", "1\t1\n2\t2\n", Count},
		{csv, ";field=N;numeric", "t,n\n\"a\nb\",10\nc,\"9\"\n", "t,n\nc,\"9\"\n\"a\nb\",10\n", Records},
		{csv, ";field=1", "t,n\n", "t,n\n", Records},
		{csv, ";field=t", "t\n\"b\"\"\"\na\n", "a\nb\"\n", Keys},
		{layout.Options{Spec: `SK/-/R* RE/\n/`}, "", "-b\na\n--c\n", "a\n-b\n--c\n", Records},
		{layout.Options{Spec: `RS//C2 FSS//C1 FS//C1`}, ";field=2", "a2b1", "b1a2", Records},
		{csv, ";field=x", "t,n\n1,2\n", "there are t, n", Records},
		{layout.Options{}, ";field=1", "a\n", "only in SORT with --field", Records},
	} {
		l, err := layout.New(c.layout)
		if err != nil {
			t.Fatal(err)
		}
		key, err := ParseKey("key", c.key)
		if err != nil {
			t.Fatal(err)
		}
		for _, chunk := range []int{0, 3} {
			var out strings.Builder
			o := Options{Layout: l, Keys: []*Key{key}, Form: c.form, tuning: source.Tuning{ChunkSize: chunk}}
			_, err := Sort(t.Context(), &out, []Text{FromBytes("text", []byte(c.text))}, o)
			if err != nil && !strings.Contains(err.Error(), c.want) || err == nil && out.String() != c.want {
				t.Errorf("%s on %q: got %q, %v; want %q", c.key, c.text, out.String(), err, c.want)
			}
		}
	}
}
