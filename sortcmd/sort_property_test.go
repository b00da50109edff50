package sortcmd

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/naive"
	"sigma/internal/pattern"
	"sigma/internal/source"
)

// A slowKey is a key as the slow sort sees it: tests on lists of letters.
type slowKey struct {
	written, missing            string
	choices                     [][]slowStep
	from, to                    []naive.Test
	desc, right, reverse, every bool
}

type slowStep struct {
	test naive.Test
	most int
}

func slowTests(text string) []naive.Test {
	p, err := pattern.Parse("pattern", text)
	if err != nil {
		panic(err)
	}
	return naive.Tests(p)
}

func randomSlowKey(r *naive.Random, every bool) slowKey {
	k := slowKey{every: every, missing: []string{"first", "last", "drop"}[r.IntN(3)], desc: r.IntN(3) == 0, right: r.IntN(4) == 0, reverse: r.IntN(4) == 0}
	var choices []string
	for range r.IntN(3) {
		var steps []slowStep
		var written string
		for range 1 + r.IntN(2) {
			class := []string{"kanji", "hiragana", "katakana", "letter", "any", "N", "[^aか]", "[が〜]"}[r.IntN(8)]
			n := r.IntN(3)
			written += "{" + class + []string{"", ":2", "+"}[n] + "}"
			steps = append(steps, slowStep{slowTests("{" + class + "}")[0], []int{1, 2, 1 << 30}[n]})
		}
		choices, k.choices = append(choices, written), append(k.choices, steps)
	}
	k.written = strings.Join(choices, "|") + ";missing=" + k.missing
	if r.IntN(3) == 0 {
		from := r.Pattern(1, true)
		k.written, k.from = k.written+";from="+from, slowTests(from)
	}
	if r.IntN(3) == 0 {
		to := r.Pattern(1, true)
		k.written, k.to = k.written+";to="+to, slowTests(to)
	}
	for i, on := range []bool{k.desc, k.right, k.reverse, k.every} {
		if on {
			k.written += []string{";desc", ";right", ";reverse", ";every"}[i]
		}
	}
	return k
}

// slowIndex returns where tests first fit from at on, or len(letters).
func slowIndex(tests []naive.Test, letters []string, at int) int {
	for at < len(letters) && (tests == nil || !naive.Fits(tests, letters[at:])) {
		at++
	}
	return at
}

// extract returns every extraction from a record.
func (k slowKey) extract(letters []string) (found [][]string) {
	for at := 0; ; {
		if k.from != nil {
			if at = slowIndex(k.from, letters, at) + len(k.from); at > len(letters) {
				return found
			}
		}
		end := slowIndex(k.to, letters, at)
		if k.choices == nil {
			found = append(found, letters[at:end])
		}
		for at < end {
			taken := k.take(letters[at:end])
			if taken > 0 {
				found = append(found, letters[at:at+taken])
			}
			at += max(taken, 1)
		}
		if k.from == nil || !k.every {
			return found
		}
	}
}

func (k slowKey) take(letters []string) (n int) {
	for _, steps := range k.choices {
		for _, step := range steps {
			start := n
			for n < len(letters) && n-start < step.most && step.test(letters[n]) {
				n++
			}
			if n == start {
				break
			}
		}
		if n > 0 {
			break
		}
	}
	return n
}

func (k slowKey) compare(a, b []string) int {
	if a == nil || b == nil {
		rank := map[bool]int{true: map[string]int{"first": -1, "last": 1}[k.missing]}
		return rank[a == nil] - rank[b == nil]
	}
	prepare := func(letters []string) (int, string) {
		for k.right && len(letters) > 0 && (letters[0] == " " || letters[0] == "\u3000") {
			letters = letters[1:]
		}
		if letters = slices.Clone(letters); k.reverse {
			slices.Reverse(letters)
		}
		for i := range letters {
			letters[i] = strings.Map(func(r rune) rune { return max(r, charset.Twin(r)) }, norm.NFC.String(letters[i]))
		}
		return map[bool]int{true: len(letters)}[k.right], strings.Join(letters, "")
	}
	sizeA, textA := prepare(a)
	sizeB, textB := prepare(b)
	order := cmp.Or(sizeA-sizeB, strings.Compare(textA, textB))
	if k.desc {
		return -order
	}
	return order
}

type slowEntry struct {
	keys   [2][]string
	record []string
	count  int
}

func slowSort(letters []string, delimiter []naive.Test, keys [2]slowKey, form Form) string {
	var entries []slowEntry
	for at := 0; at < len(letters); {
		end := slowIndex(delimiter, letters, at)
		record := letters[at:end]
		at = end + len(delimiter)
		var found [2][][]string
		for i, k := range keys {
			if found[i] = k.extract(record); len(found[i]) == 0 && k.missing != "drop" {
				found[i] = [][]string{nil}
			}
		}
		for i, first := range found[0] {
			if len(record) > 0 && len(found[1]) > 0 && (i == 0 || keys[0].every) {
				entries = append(entries, slowEntry{[2][]string{first, found[1][0]}, record, 1})
			}
		}
	}
	compare := func(a, b slowEntry) int {
		return cmp.Or(keys[0].compare(a.keys[0], b.keys[0]), keys[1].compare(a.keys[1], b.keys[1]))
	}
	slices.SortStableFunc(entries, compare)
	var kept []slowEntry
	for _, e := range entries {
		if n := len(kept); n > 0 && (form == Unique || form == Count || form == Rank) && compare(kept[n-1], e) == 0 {
			kept[n-1].count++
		} else {
			kept = append(kept, e)
		}
	}
	if form == Rank {
		slices.SortStableFunc(kept, func(a, b slowEntry) int { return b.count - a.count })
	}
	var out string
	for _, e := range kept {
		key, record := strings.Join(e.keys[0], "")+"\t"+strings.Join(e.keys[1], ""), strings.Join(e.record, "")
		counted := fmt.Sprint(e.count, "\t", key)
		out += "\v" + map[Form]string{Records: record, Unique: record, Keys: key, Both: key + "\t" + record, Count: counted, Rank: counted}[form]
	}
	return out
}

func TestSortAgainstSlowSort(t *testing.T) {
	for seed := range 1500 {
		r := naive.NewRandom(seed)
		enc := naive.Encodings()[r.IntN(len(naive.Encodings()))]
		data := r.Text(enc, r.IntN(200), false)
		letters := naive.Canonicals(naive.Letters(enc, data))
		if hasStrayMark(letters) {
			continue // it would join whatever is written before it
		}
		written := []string{`\n`, r.Pattern(1, true)}[r.IntN(2)]
		delimiter, _ := pattern.Parse("delimiter", written)
		keys := [2]slowKey{randomSlowKey(r, r.IntN(2) == 0), randomSlowKey(r, false)}
		o := Options{
			Delimiters: []pattern.Pattern{delimiter}, Keys: mustKeys(t, keys[0].written, keys[1].written),
			Form: Form(Forms()[r.IntN(6)]), To: []*charset.Encoding{enc, charset.UTF8}[r.IntN(2)], NewDelimiter: "\v",
			tuning: source.Tuning{Workers: 1 + r.IntN(3), ChunkSize: 16 + r.IntN(200)},
		}
		text := FromBytes("t", data)
		text.Encoding = enc
		var out bytes.Buffer
		_, err := Sort(t.Context(), &out, []Text{text}, o)
		got := strings.TrimSuffix(strings.Join(naive.Canonicals(naive.Letters(o.To, out.Bytes())), ""), "\v")
		if want := slowSort(letters, naive.Tests(delimiter), keys, o.Form); err != nil || got != want {
			t.Fatalf("seed %d, %s, -d %q -K %q -K %q, %s: %v\ntext %q\n got %q\nwant %q",
				seed, enc.Name(), written, keys[0].written, keys[1].written, o.Form, err, strings.Join(letters, ""), got, want)
		}
	}
}

func hasStrayMark(letters []string) bool {
	return slices.ContainsFunc(letters, func(letter string) bool { return letter == "" || pattern.IsMark([]rune(letter)[0]) })
}
