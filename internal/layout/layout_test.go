package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/source"
	"sigma/internal/syntax"
)

// A seen is a record as a View shows it, in UTF-8.
type seen struct {
	raw, whole string
	fields     []string
	state      State
	problem    Problem
}

func (s seen) String() string {
	text := strings.Join(s.fields, "|")
	if s.state != Sound {
		text += fmt.Sprintf("%s%d", []string{Doubtful: "?", Broken: "!"}[s.state], s.problem.Offset)
	}
	return text
}

func cutAll(t testing.TB, o Options, data string, enc *charset.Encoding, chunk int, literals ...pattern.Pattern) ([]seen, error) {
	l, err := New(o)
	if err != nil {
		return nil, err
	}
	text := source.FromBytes("text", []byte(data))
	text.Encoding = enc
	var all []seen
	err = Run(t.Context(), []source.Text{text}, Job[[]seen]{
		Layout: l, Literals: literals, Tuning: source.Tuning{Workers: 3, ChunkSize: chunk},
		NewWorker: func() func(*Batch, *[]seen) error {
			v := l.NewView()
			return func(b *Batch, found *[]seen) error {
				decode := func(v Value) string {
					text, _, _ := b.Encoding.AppendUTF8(nil, v.Bytes, v.Shift)
					return string(text)
				}
				*found = nil
				for i := range b.Records {
					r := &b.Records[i]
					v.Set(b, r)
					s := seen{raw: decode(Value{Bytes: b.Bytes[r.Start:r.End], Shift: r.Shift}), whole: decode(v.Whole()), state: r.State, problem: b.Problem(r)}
					for n := 1; ; n++ {
						value, ok := v.Field(n)
						if !ok {
							break
						}
						s.fields = append(s.fields, decode(value))
					}
					*found = append(*found, s)
				}
				return v.Err()
			}
		},
		Merge: func(_ *Batch, found *[]seen) error { all = append(all, *found...); return nil },
	})
	return all, err
}

func TestCuts(t *testing.T) {
	spec := func(s string) Options { return Options{Spec: s} }
	for _, c := range []struct {
		o          Options
		text, want string
	}{
		{Options{}, "a b\r\n\nc", "[a b c]"},
		{Options{Field: `\t`}, "a\t\tb\t\nc", "[a||b| c]"},
		{Options{Field: "::", Delimiters: []string{"$"}}, "a:::b$c::", "[a|:b c|]"},
		{Options{CSV: true}, "\uFEFFx;y\r\n1,5;\"a\r\n\"\"b\"\r\n", "[1,5|a\r\n\"b]"},
		{Options{CSV: true, NoHeader: true}, "5\" disk,\"a\"b\n\"open,\n", "[5\" disk|ab?11 open,\n!13]"},
		{Options{CSV: true}, "x, y\tz\n1,5\t\"a\tb\"\n", "[1,5|a\tb]"},
		{Options{CSV: true}, "x,y,\tz\n1,2,\t3\n", "[1|2|\t3]"},
		{Options{CSV: true}, "\uFEFFsep=;\r\nx,y,z;w\r\n1,5;a\r\nsep=,\r\n", "[1,5|a sep=,]"},
		{Options{CSV: true, NoHeader: true}, "SEP=|\na,b|c\n", "[a,b|c]"},
		{Options{CSV: true, Separator: ":"}, "sep=;\nx:y\na;b:c\n", "[a;b|c]"},
		{spec(`RS/</ RE/>/`), "x<a>y<b>z", "[a b]"},
		{spec(`RSM/</ REM/>/`), "x<a>y<b", "[<a> <b!5]"},
		{spec(`RS/</ RE/>/`), "<a<b>", "[a<b?2]"},
		{spec(`RS/^@/`), "@a@b\n@c", "[a@b\n c]"},
		{spec(`RS/@/ FS/1/ FSM/2/ FSS/3/ FS/4/`), "@x1a2b3c4d@1e@1f2g34", "[a|2b||d e!13 f|2g||]"},
		{spec(`FE/,/ FEM/;/ FES/:/ RE/\n/`), "a,b;c:d\ne,\nf,;:g", "[a|b;||d e!10 f|;||g?11]"},
		{Options{Spec: `FE/,/R2 RE/\n/`, DoubtfulCuts: true}, "a,b\n", "[a|b?3]"},
		{spec(`FE/,/ FE/\n/`), "a,b\nc,d\n", "[a|b c|d]"},
		{spec(`FS/a/ FS/b/`), "0a1b2a3b4", "[1|2 3|4]"},
		{spec(`RS/<p>/ SK/<[^>]*>/R* RE/<\/p>/`), "<p>Teu<lb/>fel</p><p>x</p>", "[Teufel x]"},
		{spec(`RE/\n/ SE/END/`), "a\nb\nENDc\n", "[a b]"},
		{spec(`RS//C4 FS//C1 SK//C1 FS//C2`), "a-bcd-efg", "[a|bc d|ef g!8]"},
		{spec(`RS/#/C*`), "#\x02\x00a##\x01\x00b#\x09\x00c", "[a# b c!9]"},
		{Options{Spec: `FS//C*`, BigEndian: true}, "\x00\x02ab\x00\x00\x00\x01c", "[ab  c]"},
		{spec(`RS/@/ {FS/a./ FS/.b/}`), "@ab1@ac2", "[1?1 2]"},
		{spec(`RS/@/ {[FS/a/ FE/b/] [FS/a/ FE/c/]} RE/;/`), "@a1c;@a2b;", "[1 2]"},
		{spec(`RS/1/ RE/;/ RS/2/ RE/;/`), "2x;1a;1y;2b;1c;", "[a b c]"},
	} {
		for _, chunk := range []int{0, 1, 5} {
			got, err := cutAll(t, c.o, c.text, charset.UTF8, chunk)
			if err != nil || fmt.Sprint(got) != c.want {
				t.Errorf("%+v on %q in chunks of %d: got %q, %v; want %q", c.o, c.text, chunk, fmt.Sprint(got), err, c.want)
			}
		}
	}
}

// The example of Kanno et al., "A workstation-attachable text-retrieval-processor SDP".
func TestLayoutOfThePaper(t *testing.T) {
	body := "g1g2h3h4hi5j"
	body += strings.Repeat(".", 900-len(body))
	got, err := cutAll(t, Options{Spec: `RS/a[b-e]*f/C900 {FS/g/ FE/h/R3 [FS/i/ FE/j/]}R*`}, "abcf"+body+"--af"+body, charset.UTF8, 64)
	if want := "[1|2|3|4|5 1|2|3|4|5]"; err != nil || fmt.Sprint(got) != want || got[0].raw != "abcf"+body {
		t.Errorf("got %v, %v; want %s", got, err, want)
	}
}

func TestMistakes(t *testing.T) {
	for spec, offset := range map[string]int{
		" ": 1, "XS/a/": 0, "RS a": 3, "RS/a": 2, "RS/a/ [FS/b/": 6, "RS/a/ }": 6, "{}": 1, "RE/a/C3": 5,
		"RS/a/C0": 6, "RS/a/R": 6, "RS/a*/": 3, "RS/a$/": 3, "RS// RE//": 0, "RS/a/ FS//R*": 10, "SE/x/": 0, "SK/a/R* FS//": 0,
		"{RS/a/ RS//}": 0, "[FS/a/R99]R99": 1, strings.Repeat("[", 40): maxDepth,
	} {
		_, err := New(Options{Spec: spec})
		if mistake, ok := errors.AsType[*syntax.Error](err); !ok || mistake.Offset != offset {
			t.Errorf("%q: got %v, want a caret at %d", spec, err, offset)
		}
	}
}

func TestLiteralsWithholdOnlyWhatCannotMatch(t *testing.T) {
	for _, c := range []struct {
		o                   Options
		text, literal, want string
	}{
		{Options{Field: ","}, "a,b\ncat,d\ne\nf,cat", "cat", "[cat|d f|cat]"},
		{Options{CSV: true}, "h\nx\n\"a\"\"b\"\ny\n", `a"b`, `[a"b]`},
		{Options{Spec: `SK/-/R* RE/\n/`}, "dog\nc-at\ncat\n", "cat", "[cat cat]"},
	} {
		if got, err := cutAll(t, c.o, c.text, charset.UTF8, 0, pattern.Literal(c.literal)); err != nil || fmt.Sprint(got) != c.want {
			t.Errorf("%+v: got %v, %v; want %s", c.o, got, err, c.want)
		}
	}
}

func TestLongStretches(t *testing.T) {
	long := strings.Repeat("x", 3*patientSize)
	got, err := cutAll(t, Options{CSV: true}, "h\n\""+long+"\",b\nc\n", charset.UTF8, 0)
	if err != nil || len(got) != 2 || !slices.Equal(got[0].fields, []string{long, "b"}) {
		t.Errorf("a long cell: %d records, %v", len(got), err)
	}
	_, err = cutAll(t, Options{CSV: true}, "h\n\""+strings.Repeat(long, 6), charset.UTF8, 0)
	if err == nil || !strings.Contains(err.Error(), "offset 2 is still open") {
		t.Errorf("an open quote: %v", err)
	}
	got, err = cutAll(t, Options{Spec: "RS/<p>/ RE/;/"}, long[:300_000]+"<p>a;"+long[:100_000]+"<p>b;", charset.UTF8, 50_000)
	if err != nil || fmt.Sprint(got) != "[a b]" {
		t.Errorf("long gaps: %d records, %v", len(got), err)
	}
}
