package sortcmd

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/naive"
	"sigma/internal/source"
)

// A lookupCase is a random table and a random text, each in its own encoding.
type lookupCase struct {
	table   *Table
	keys    [][]naive.Letter // the table's valid lines, as written
	letters []naive.Letter   // of the text
	texts   []source.Text
	options LookupOptions
}

func newLookupCase(t *testing.T, seed int) lookupCase {
	r := naive.NewRandom(seed)
	random := func(lines, length int) ([]source.Text, []naive.Letter) {
		enc := naive.Encodings()[r.IntN(len(naive.Encodings()))]
		lineEnd, _, _ := enc.AppendEncoded(nil, "\n", 0)
		var data []byte
		for range lines {
			line := r.Text(enc, 1+r.IntN(length), seed%4 == 0)
			_, shift := enc.Sync(line, 0, len(line))
			data = append(enc.AppendShift(append(data, line...), shift, 0), lineEnd...)
		}
		text := source.FromBytes("random", data)
		text.Encoding = enc
		return []source.Text{text}, naive.Letters(enc, data)
	}
	c := lookupCase{options: LookupOptions{tuning: source.Tuning{Workers: 1 + r.IntN(3), ChunkSize: 1 + r.IntN(200)}}}
	tables, letters := random(r.IntN(25), 4)
	c.keys = validLines(letters)
	c.texts, c.letters = random(30, 1+r.IntN(12))
	var err error
	if c.table, err = LoadTable(t.Context(), tables, Layout{}, c.options); err != nil {
		t.Fatal(seed, err)
	}
	return c
}

// validLines returns the lines that are not empty and have no invalid bytes.
func validLines(letters []naive.Letter) (lines [][]naive.Letter) {
	for len(letters) > 0 {
		end := slices.IndexFunc(letters, func(l naive.Letter) bool { return strings.ContainsAny(l.Text, "\r\n") })
		if end < 0 {
			end = len(letters)
		}
		if line := letters[:end]; end > 0 && !slices.ContainsFunc(line, func(l naive.Letter) bool { return l.Text == "" }) {
			lines = append(lines, line)
		}
		letters = letters[min(end+1, len(letters)):]
	}
	return lines
}

func asWritten(letters []naive.Letter) (text string) {
	for _, l := range letters {
		text += l.Text
	}
	return text
}

// asCompared spells twins as the greater one, which decides their order.
func asCompared(letters []naive.Letter) string {
	return strings.Map(func(r rune) rune { return max(r, charset.Twin(r)) }, strings.Join(naive.Canonicals(letters), ""))
}

func TestLookupAgreesWithNaive(t *testing.T) {
	for seed := range 400 {
		c, nearest := newLookupCase(t, seed), seed%3 == 0
		var want, got []string
		for _, line := range validLines(c.letters) {
			asked, best := asCompared(line), ""
			for _, key := range c.keys {
				if k := asCompared(key); (k == asked || nearest && k > asked) && (best == "" || k < best) {
					best = k
				}
			}
			for _, key := range c.keys {
				if asCompared(key) == best {
					want = append(want, asWritten(line)+"\t"+asWritten(key))
				}
			}
		}
		err := c.table.Lookup(t.Context(), c.texts, Query{Nearest: nearest}, c.options, func(a Answer) error {
			got = append(got, string(a.Record)+"\t"+a.Entry)
			return nil
		})
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d: %v\n got %q\nwant %q", seed, err, got, want)
		}
	}
}

func TestLongestAgreesWithNaive(t *testing.T) {
	for seed := range 400 {
		c := newLookupCase(t, seed)
		var want, got []string
		text, position := naive.Canonicals(c.letters), 1
		for i, l := range c.letters {
			var best []naive.Letter
			for _, key := range c.keys {
				if len(key) > len(best) && slices.Equal(naive.Canonicals(key), text[i:min(i+len(key), len(text))]) {
					best = key
				}
			}
			if best != nil {
				want = append(want, fmt.Sprint(position, " ", asWritten(best)))
			}
			if position++; l.Text == "" {
				position += l.End - l.Start - 1 // each invalid byte counts
			}
		}
		err := c.table.Longest(t.Context(), c.texts, c.options, func(w Word) error {
			got = append(got, fmt.Sprint(w.Position, " ", w.Key))
			return nil
		})
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("seed %d, %s: %v\n got %q\nwant %q", seed, c.texts[0].Encoding.Name(), err, got, want)
		}
	}
}

func TestLongestReportsInvalidBytes(t *testing.T) {
	table, err := LoadTable(t.Context(), []source.Text{source.FromBytes("table", []byte("猫\n"))}, Layout{}, LookupOptions{})
	if err != nil {
		t.Fatal(err)
	}
	text := source.FromBytes("text", []byte(strings.Repeat("猫\n", 100)+"\xFF猫"))
	text.Encoding = charset.UTF8
	var got []int64
	options := LookupOptions{
		Invalid: func(_ int, _ *charset.Encoding, offset int64) { got = append(got, offset) },
		tuning:  source.Tuning{ChunkSize: 50},
	}
	err = table.Longest(t.Context(), []source.Text{text}, options, func(Word) error { return nil })
	if err != nil || !slices.Equal(got, []int64{400}) {
		t.Errorf("offsets %v, want [400]; %v", got, err)
	}
}
