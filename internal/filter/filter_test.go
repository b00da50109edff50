package filter

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"sigma/internal/layout"
	"sigma/internal/regex"
	"sigma/internal/source"
	"sigma/internal/syntax"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tabbed() Options { return Options{Layout: must(layout.New(layout.Options{Field: `\t`}))} }
func marked() Options { return Options{Layout: must(MarkedLayout()), Marked: true} }

// run returns what passes, as "mark record" in UTF-8, and as a marked text.
func run(t *testing.T, text source.Text, opt Options, stages ...Stage) (records []string, next source.Text) {
	t.Helper()
	var marker Marker
	rows := slices.Clone(marker.Heading(nil))
	opt.Found = func(r *Record) error {
		whole, shift := r.Bytes()
		decoded, _, _ := r.Encoding.AppendUTF8(nil, whole, shift)
		records, rows = append(records, fmt.Sprintf("%x %s", r.Mark, decoded)), append(rows, marker.Row(r)...)
		return nil
	}
	counts, err := must(Compile(stages, regex.Options{})).Run(t.Context(), []source.Text{text}, opt)
	if err != nil || counts.Passed != int64(len(records)) {
		t.Fatalf("%v: counted %d of %d records: %v", stages, counts.Passed, len(records), err)
	}
	return records, source.FromBytes("marked", rows)
}

func marking(condition, change string) Stage {
	return Stage{Condition: condition, Success: must(ParseAction("action", change))}
}

// The example is that of Kanno and others, "A workstation-attachable
// text-retrieval-processor SDP", section 2.3.
func TestPublishedExample(t *testing.T) {
	text := source.FromBytes("t", []byte("1955年\ta\tSDP\n1972年\tb\tx\n2001年\tm\tx\n2002年\tm\tsdp\n1949年\tc\tx\n"))
	got, _ := run(t, text, tabbed(), marking("$2 == /m/", "mark=0xa307"),
		Keeping("((($M & 0xff00)==0xa300) OR ($0 ~ /19[5-9][0-9]年/)) AND ($3 !~ /SDP|sdp/)"))
	if want := []string{"0 1972年\tb\tx", "a307 2001年\tm\tx"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMarkedTextKeepsAnyRecord(t *testing.T) {
	opt := Options{Layout: must(layout.New(layout.Options{Delimiters: []string{"%"}, Field: ","}))}
	text := source.FromBytes("t", []byte("\"a\tb,\r\n%#mark\tstate\n0001\t-\t,\"\"%,,%=%猫\r"))
	want, next := run(t, text, opt, marking("$2 == /\"\"|\\r\\n/", "set=9"))
	for range 2 {
		var got []string
		if got, next = run(t, next, marked(), Keeping("$M == 0 || $2 == /\"\"|\\r\\n/")); len(got) != 5 || !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for condition, at := range map[string]int{
		"": 0, "猫": 0, "$": 0, "$1": 2, "$1 = /a/": 3, "$1 ~ a": 5, "$1 ~ /a": 5, "($1 ~ /a/": 0, "$1 ~ /a/)": 8,
		"$1 ~ /a/ $2 ~ /b/": 9, "$1 ~ /a/ AND": 12, "$M ~ /a/": 3, "$M & 0x10000": 5, "$M & 1 == 2": 10,
		"${a ~ /b/": 1, "$99999999999999999999 ~ /a/": 0, strings.Repeat("(", 1e5): MaxDepth + 1,
	} {
		_, err := Compile([]Stage{Keeping(condition)}, regex.Options{})
		if mistake, ok := errors.AsType[*syntax.Error](err); !ok || mistake.Offset != at {
			t.Errorf("%.30q: want a caret at %d, got %v", condition, at, err)
		}
	}
}

func TestActions(t *testing.T) {
	for text, want := range map[string]Mark{
		"pass": 0x0f, "set=0x30": 0x3f, "clear=0b11": 0x0c, "flip=17": 0x1e, "mark=010": 10, "flip=1, set=1, clear=2, flip=2": 0x0f,
	} {
		if got := must(ParseAction("action", text)).apply(0x0f); got != want {
			t.Errorf("%s gives %#x, want %#x", text, got, want)
		}
	}
}

func FuzzCondition(f *testing.F) {
	for _, seed := range []string{"$1 ~ /a/ or not ($A == /b*/)", "($M & 0xf0) == 16 && $M | 3", `${a b} !~ /\//`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, condition string) {
		p, err := Compile([]Stage{Keeping(condition)}, regex.Options{})
		if err != nil {
			if mistake, ok := errors.AsType[*syntax.Error](err); !ok || mistake.Offset > len(condition) {
				t.Fatalf("no caret: %v", err)
			}
			return
		}
		if _, err := Numbers(p.Fields(), nil); err != nil {
			return
		}
		// The second run cannot use the prefilter, and must agree.
		text := source.FromBytes("t", []byte("ab\tb\n猫\t\tab/\nc\n"))
		kept, _ := run(t, text, tabbed(), Keeping(condition))
		all, _ := run(t, text, tabbed(), marking(condition, "set=1"))
		if all = slices.DeleteFunc(all, func(r string) bool { return r[0] == '0' }); len(all) != len(kept) {
			t.Fatalf("kept %q, but marked %q", kept, all)
		}
	})
}
