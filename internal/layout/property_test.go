package layout

import (
	"encoding/csv"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
)

var encodings = []*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP, charset.UTF16LE, charset.UTF16BE}

// Some of these have a byte of |, ", a comma or a semicolon in their codes.
var letters = []string{"a", "b", " ", "ポ", "表", "あ", "が", "せ", "∬"}

func randomText(r *rand.Rand, most int, more ...string) string {
	var text strings.Builder
	from := slices.Concat(letters, more)
	for range r.IntN(most + 1) {
		text.WriteString(from[r.IntN(len(from))])
	}
	return text.String()
}

// checkFields cuts a text in a random encoding and chunk size.
func checkFields(t *testing.T, r *rand.Rand, o Options, text string, want [][]string) {
	t.Helper()
	enc, chunk := encodings[r.IntN(len(encodings))], 1+r.IntN(80)
	data, _, err := enc.AppendEncoded(nil, text, 0)
	if err != nil {
		t.Fatal(err)
	}
	got, err := cutAll(t, o, string(data), enc, chunk)
	if err != nil || !slices.EqualFunc(got, want, func(s seen, w []string) bool { return s.state == Sound && slices.Equal(s.fields, w) }) {
		t.Fatalf("%+v on %q in %s, chunks of %d:\n got %q, %v\nwant %q", o, text, enc.Name(), chunk, got, err, want)
	}
}

func TestCSVAgreesWithTheLibrary(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rune(",;|"[r.IntN(3)])
		for range r.IntN(30) {
			row := make([]string, 1+r.IntN(4))
			for i := range row {
				row[i] = randomText(r, 5, `"`, "\n", ",", ";", "|")
			}
			w.Write(row)
		}
		w.Flush()
		reader := csv.NewReader(strings.NewReader(text.String()))
		reader.Comma, reader.FieldsPerRecord = w.Comma, -1
		want, err := reader.ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		checkFields(t, r, Options{CSV: true, NoHeader: true, Separator: string(w.Comma)}, text.String(), want)
	}
}

func TestFieldsAgreeWithSplit(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 400 {
		separator := []string{",", "@", ",,", "あ"}[r.IntN(4)]
		text := randomText(r, 150, "\n", ",", ",", "@")
		var want [][]string
		for line := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == '\n' }) {
			want = append(want, strings.Split(line, separator))
		}
		checkFields(t, r, Options{Field: separator}, text, want)
	}
}

func TestSpecAgreesWithANaiveCut(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	record, field, skip := regexp.MustCompile(`第[0-9]+章(.*?)。`), regexp.MustCompile(`、+`), regexp.MustCompile(`《[^》]*》`)
	for range 300 {
		text := ""
		for range r.IntN(8) {
			text += randomText(r, 4, "第") + "第12章、" + randomText(r, 20, "、", "《よみ》") + "。"
		}
		var want [][]string
		for _, m := range record.FindAllStringSubmatch(text, -1) {
			fields := field.Split(m[1], -1)[1:]
			for i := range fields {
				fields[i] = skip.ReplaceAllString(fields[i], "")
			}
			want = append(want, fields)
		}
		checkFields(t, r, Options{Spec: `RS/第[0-9]+章/ {FS/、+/ SK/《[^》]*》/}R* RE/。/`}, text, want)
	}
}

// checkChunksDoNotMatter passes over options that are refused.
func checkChunksDoNotMatter(t *testing.T, o Options, text string, chunk int) {
	want, err := cutAll(t, o, text, charset.UTF8, 0)
	if err != nil {
		return
	}
	if got, err := cutAll(t, o, text, charset.UTF8, chunk); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("%+v on %q in chunks of %d:\n got %q, %v\nwant %q", o, text, chunk, got, err, want)
	}
}

func randomSpec(r *rand.Rand, depth int) (spec string) {
	classes := strings.Fields(classNames)
	for range 1 + r.IntN(3) {
		if n := r.IntN(8); n < 2 && depth < 2 {
			spec += "[{"[n:n+1] + randomSpec(r, depth+1) + "]}"[n:n+1]
		} else {
			name := classes[r.IntN(len(classes))]
			spec += name + []string{"/a/", "/b+/", "/,/", "/^a/", "/[a,]/", "//"}[r.IntN(6)]
			if c, _ := classNamed(name); !c.role.ends() {
				spec += []string{"", "", "", "", "C3", "C*"}[r.IntN(6)]
			}
		}
		spec += []string{" ", " ", "R* ", "R2 "}[r.IntN(4)]
	}
	return spec
}

func TestChunksDoNotMatter(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 3000 {
		checkChunksDoNotMatter(t, Options{Spec: randomSpec(r, 0)}, randomText(r, 40, "a", "b", ",", ",", "\n", "\x02\x00"), 1+r.IntN(20))
	}
	for range 500 {
		checkChunksDoNotMatter(t, Options{CSV: true}, randomText(r, 150, `"`, `"`, ",", ";", "\n", "\n", "\r"), 1+r.IntN(40))
	}
}

func FuzzSpec(f *testing.F) {
	f.Add(`RS/a[b-e]*f/C9 {FS/g/ FE/h/R3 [FS/i/ FE/j/]}R*`, "afg1i2j....af")
	f.Add(`SK//C* FE/,/R* REM/\n/ SE/z/`, "\x01\x00xa,b\nz")
	f.Fuzz(func(t *testing.T, spec, text string) { checkChunksDoNotMatter(t, Options{Spec: spec}, text, 7) })
}

func FuzzCSV(f *testing.F) {
	f.Add("a;b\r\n\"c\"\"\n\";d\n\"e\"f\n\"")
	f.Fuzz(func(t *testing.T, text string) { checkChunksDoNotMatter(t, Options{CSV: true}, text, 7) })
}
