package search

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/formula"
	"sigma/internal/naive"
	"sigma/internal/pattern"
	"sigma/internal/source"
)

// A span is the letters from lo up to hi, and the bytes from start up to end.
type span struct{ lo, hi, start, end int }

// An oracle searches one decoded text the obvious way.
type oracle struct {
	letters   []naive.Letter
	canonical []string
}

// split returns the non-empty stretches between the delimiters.
func (o *oracle) split(whole span, delimiters []string) (parts []span) {
	var tests [][]naive.Test
	for _, d := range delimiters {
		p, _ := pattern.Parse("", d)
		tests = append(tests, naive.Tests(p))
	}
	open := whole
	for i := whole.lo; i < whole.hi; {
		longest := 0
		for _, t := range tests {
			if naive.Fits(t, o.canonical[i:whole.hi]) {
				longest = max(longest, len(t))
			}
		}
		if longest == 0 {
			i++
			continue
		}
		if i > open.lo {
			parts = append(parts, span{open.lo, i, open.start, o.letters[i].Start})
		}
		i += longest
		open.lo, open.start = i, o.letters[i-1].End
	}
	if open.lo < open.hi {
		parts = append(parts, open)
	}
	return parts
}

func (o *oracle) occurrences(k pattern.Keyword, tests [][]naive.Test, item span) (n int64) {
	next := 0
	for i := item.lo; i < item.hi; i++ {
		if !naive.Fits(tests[next], o.canonical[i:item.hi]) {
			continue
		}
		if k.Gapped {
			i += len(tests[next]) - 1
		}
		if next++; next == len(tests) {
			n, next = n+1, 0
		} else if k.SharedBlank(next) != 0 {
			i--
		}
	}
	return n
}

// decoded returns an item for an expression that can match no invalid unit.
func (o *oracle) decoded(item span) (text string) {
	for _, letter := range o.canonical[item.lo:item.hi] {
		text += cmp.Or(letter, "\uFFFD")
	}
	return text
}

// search adds a text to the result, and describes its answering records.
func (o *oracle) search(spec Spec, size int, result *Result) (found []string) {
	set := formula.NewSet(len(spec.Keywords))
	for _, f := range spec.Formulas {
		set.Add("", f)
	}
	judge := set.NewJudge()
	keywords := make([]pattern.Keyword, len(spec.Keywords))
	tests := make([][][]naive.Test, len(keywords))
	for i, text := range spec.Keywords {
		if slices.Contains(spec.Regexes, i) {
			continue
		}
		keywords[i], _ = pattern.ParseKeyword("", text)
		for _, p := range keywords[i].Pieces {
			tests[i] = append(tests[i], naive.Tests(p))
		}
	}
	for _, record := range o.split(span{0, len(o.letters), 0, size}, spec.Delimiters) {
		var answers []int
		for _, item := range o.split(record, spec.ItemDelimiters) {
			var counts []formula.Count
			for i, k := range keywords {
				var n int64
				if slices.Contains(spec.Regexes, i) {
					n = int64(len(regexp.MustCompile(spec.Keywords[i]).FindAllString(o.decoded(item), -1)))
				} else {
					n = o.occurrences(k, tests[i], item)
				}
				if n > 0 {
					counts, answers = append(counts, formula.Count{Keyword: i, N: n}), []int{0}
					result.Tally[i] += n
				}
			}
			judge.Item(counts)
		}
		if judged := judge.Record(); len(spec.Formulas) > 0 {
			answers = judged
		}
		for _, q := range answers {
			result.Questions[q]++
		}
		if len(answers) > 0 {
			result.Total++
			found = append(found, fmt.Sprint(record.start, record.end, answers))
		}
	}
	return found
}

func randomSpec(r *naive.Random) Spec {
	spec := Spec{Delimiters: []string{`\n`}}
	list := func(most int, item func() string) (items []string) {
		for range 1 + r.IntN(most) {
			items = append(items, item())
		}
		return items
	}
	delimiter := func() string { return r.Pattern(3, r.IntN(6) == 0) }
	if r.IntN(2) == 0 {
		spec.Delimiters = list(2, delimiter)
	}
	if r.IntN(3) == 0 {
		spec.ItemDelimiters = list(2, delimiter)
	}
	spec.Keywords = list(4, func() string {
		gap := []string{"...", " ... "}[r.IntN(2)]
		return strings.Join(list(1+2*r.IntN(2), func() string { return r.Pattern(2, r.IntN(4) == 0) }), gap)
	})
	if r.IntN(3) == 0 {
		expressions := []string{`a+b?`, `(ア|表|3){2}`, `^[aA#こ]`, `[海上亜b3A ]+$`, `こ[ソ表]*`, `[\p{Han}\d]+`}
		spec.Regexes = []int{r.IntN(len(spec.Keywords))}
		spec.Keywords[spec.Regexes[0]] = expressions[r.IntN(len(expressions))]
	}
	if r.IntN(2) == 0 {
		spec.Formulas = []string{"A1"}
		for range r.IntN(4) {
			forms := []string{"A%d>1", "!A%d", "A1.A%d", "Z1.A%d", "Z1>=%d", "A%d+A1=2"}
			spec.Formulas = append(spec.Formulas, fmt.Sprintf(forms[r.IntN(len(forms))], 1+r.IntN(len(spec.Keywords))))
		}
	}
	return spec
}

func TestEqualsNaiveAcrossCuts(t *testing.T) {
	encodings := naive.Encodings()[:7]
	for seed := range 1500 {
		r := naive.NewRandom(seed)
		spec := randomSpec(r)
		q, err := Compile(spec)
		if err != nil {
			t.Fatal(err)
		}
		want := Result{Questions: make([]int64, q.Questions()), Tally: make([]int64, len(spec.Keywords))}
		var wantFound, gotFound []string
		var texts []Text
		var contents [][]byte
		for range 1 + r.IntN(3) {
			enc := encodings[r.IntN(len(encodings))]
			data := r.Text(enc, r.IntN(400), r.IntN(3) == 0)
			letters := naive.Letters(enc, data)
			o := oracle{letters, naive.Canonicals(letters)}
			wantFound = append(wantFound, o.search(spec, len(data), &want)...)
			text := source.FromBytes("text", data)
			if r.IntN(3) == 0 {
				text = FromReader("stream", bytes.NewReader(data))
			}
			text.Encoding = enc
			texts, contents = append(texts, text), append(contents, data)
		}
		opt := Options{Tally: r.IntN(2) == 0, tuning: source.Tuning{Workers: 1 + r.IntN(4), ChunkSize: 1 + r.IntN(1<<r.IntN(11))}}
		if !opt.Tally {
			want.Tally = nil
		}
		opt.Found = func(record *Record) error {
			data := contents[record.Text]
			content, _ := io.ReadAll(record.Reader())
			_, shift := record.Encoding.Sync(data, 0, int(record.Offset))
			if !bytes.Equal(content, data[record.Offset:][:record.Size]) || shift != record.Shift {
				t.Errorf("seed %d: wrong bytes or shift at %d", seed, record.Offset)
			}
			gotFound = append(gotFound, fmt.Sprint(record.Offset, record.Offset+record.Size, record.Questions))
			return nil
		}
		if r.IntN(4) == 0 {
			opt.Found, wantFound = nil, nil
		}
		got, err := q.Run(context.Background(), texts, opt)
		if err != nil || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(gotFound, wantFound) {
			t.Fatalf("seed %d, %#v, %+v: %v\ngot  %v %q\nwant %v %q", seed, spec, opt.tuning, err, got, gotFound, want, wantFound)
		}
	}
}

func TestDetectsAfterMuchASCII(t *testing.T) {
	q, _ := Compile(Spec{Keywords: []string{"猫", "A"}})
	for _, enc := range []*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP} {
		data, _, _ := enc.AppendEncoded(bytes.Repeat([]byte("plain text\n"), 200_000), "アの猫はここにいる。\n", 0)
		for _, text := range []Text{source.FromBytes("file", data), FromReader("pipe", bytes.NewReader(data))} {
			got, err := q.Run(context.Background(), []Text{text}, Options{Tally: true})
			if err != nil || !reflect.DeepEqual(got.Tally, []int64{1, 0}) {
				t.Errorf("%s, %s: %v, %v", enc.Name(), text.Name, got, err)
			}
		}
	}
}
