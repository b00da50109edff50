package commands

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"sigma/internal/shard"
)

// shards writes the parts of a command, and returns their names, or nil if one fails.
func (s *sandbox) shards(n int, args ...string) (parts []string) {
	for i := 1; i <= n; i++ {
		part, _, status := s.run("", append(slices.Clone(args), "--shard", fmt.Sprintf("%d/%d", i, n))...)
		if status != 0 {
			if part != "" {
				s.t.Errorf("%q: a failed shard wrote %d bytes", args, len(part))
			}
			return nil
		}
		parts = append(parts, fmt.Sprintf("./parts/%d", i))
		s.write(parts[i-1], part)
	}
	return parts
}

// compareMerged fails unless n shards and MERGE do what one run does.
func (s *sandbox) compareMerged(n int, args []string, out ...string) {
	s.t.Helper()
	want, wantMessages, wantStatus := s.run("", slices.Concat(args, out)...)
	parts := s.shards(n, args...)
	if parts == nil {
		if wantStatus != 2 {
			s.t.Fatalf("%q: a shard of %d failed", args, n)
		}
		return
	}
	slices.Reverse(parts)
	got, messages, status := s.run("", slices.Concat([]string{"merge"}, parts, out)...)
	if got != want || status != wantStatus || aboutRecords(messages) != aboutRecords(wantMessages) {
		same := 0
		for same < min(len(got), len(want)) && got[same] == want[same] {
			same++
		}
		s.t.Fatalf("%q %q in %d, from byte %d:\n got %.200q, %q, status %d\nwant %.200q, %q, status %d",
			args, out, n, same, got[same:], messages, status, want[same:], wantMessages, wantStatus)
	}
}

// aboutRecords keeps FILTER's warnings. Those about encodings come from the shards.
func aboutRecords(messages string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(messages, "\n"), func(line string) bool { return !strings.Contains(line, " record") }), "\n")
}

func pickOne[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomCorpusText(r *rand.Rand, size int) string {
	pieces := []string{"猫", "犬が", "走った", "。", "表", "ソ", "a", "a", "b", "ab", " ", " cat ", "#", "##", ",", "\"", "\n", "\n", "\r\n", "\r"}
	pieces = slices.DeleteFunc(pieces, func(string) bool { return r.IntN(5) == 0 })
	var text strings.Builder
	for range size {
		text.WriteString(pickOne(r, pieces...))
	}
	return text.String()
}

func randomShardable(r *rand.Rand) []string {
	some := func(choices ...string) []string { return strings.Fields(pickOne(r, choices...)) }
	delimiter := some("", "", "-d #", "-d ##", "-d aa", "-d aba -d b", "-d 。", `-d \n\n`, "-d 猫猫", `-d # -d \n`)
	keywords := some("-k 猫", "-k a -k 犬", "-k 猫 -k b -z A1.!A2 -z A2", "-k # -k a", "-e a+b", "-k CAT -i", "-k 鯨", `-k \na -k a\n -k \n`, "-k #a -k a# -k 。")
	common := slices.Concat(some("", "", "--format csv", "--format tsv", "--format jsonl", "--format text"), some("", "", "", "--to sjis", "--to utf-16be", "--to jis"))
	switch r.IntN(4) {
	case 0:
		return slices.Concat([]string{"search"}, delimiter, keywords, common, some("", "", "-c", "--tally", "--color always", "--item ,", "--item a# --tally"))
	case 1:
		cuts := pickOne(r, slices.Concat(delimiter, some("", "--field ,", "--field a")), slices.Concat(delimiter, some("--field #")), some("--csv", "--csv --no-header", "--layout RS/#/RE/a/"))
		return slices.Concat([]string{"filter", pickOne(r, "$0 ~ /猫/", "$2 !~ /a/", "$A == /b/")}, cuts, common,
			some("", "", "-c", "--offsets", "--print $2,$M,$1", "--marked-out", "--broken pass", "--failure set=1"))
	case 2:
		return slices.Concat([]string{"kwic"}, pickOne(r, slices.Concat(delimiter, keywords), slices.Concat(delimiter, keywords), some("--lemma -k 走る")),
			common, some("", "--sort right", "--sort L1,match -w 4"), some("", "--sample 5", "--sample 20 --seed 7"))
	}
	return slices.Concat([]string{"freq"}, common, some("", "--unit char", "--unit lemma --pos noun,verb"), some("", "--top 3"), some("", "--by file"), some("", "--ngram 2"))
}

func TestMergedIsWhatOneRunGives(t *testing.T) {
	s := newSandbox(t)
	for seed := range uint64(250) {
		r := rand.New(rand.NewPCG(seed, 0))
		args := randomShardable(r)
		encodings := []string{"utf-8", "sjis", "euc-jp", "jis", "utf-16le", "utf-16be"}
		if r.IntN(2) == 0 {
			encodings = []string{pickOne(r, encodings...)}
			args = append(args, "--encoding", encodings[0])
		}
		for i := range 1 + r.IntN(3) {
			name := fmt.Sprintf("./%d.txt", i)
			s.write(name, s.convert(randomCorpusText(r, pickOne(r, 0, 5, 300, 1000, 1000)), "utf-8", pickOne(r, encodings...)))
			args = append(args, name)
		}
		s.compareMerged(1+r.IntN(9), args, pickOne(r, nil, []string{"-o", "-"})...)
	}
}

func TestShardsUseTheIndexAndMetadata(t *testing.T) {
	s := newSandbox(t)
	r := rand.New(rand.NewPCG(1, 0))
	for i, encoding := range []string{"utf-8", "jis", "sjis"} {
		text := fmt.Sprintf("題%d\n著者%d\n\n", i, i%2)
		for range 3 {
			text += strings.Repeat(randomCorpusText(r, 500)+"\n", 150) + "白鯨《はくげい》がいた\n"
		}
		s.write(fmt.Sprintf("in/%d.txt", i), s.convert(text, "utf-8", encoding))
		s.run("", "copy", fmt.Sprintf("in/%d.txt", i), fmt.Sprint("BOOK.", i))
	}
	s.run("", "index", "BOOK.*")
	if _, messages, _ := s.run("", "search", "白鯨", "BOOK.*", "--explain", "--shard", "1/2"); !strings.Contains(messages, "index: ") {
		t.Errorf("the index was not used: %s", messages)
	}
	for _, line := range []string{
		"search 白鯨 BOOK.*", "search --tally 白鯨 BOOK.*", "kwic 白鯨 BOOK.*", "filter $0~/白鯨/ BOOK.*",
		"kwic 白鯨 in/ --markup aozora --where author=著者0", "freq in/ --markup aozora --by author --unit char",
	} {
		s.compareMerged(5, strings.Fields(line))
	}
}

func TestLongRecordsPassThroughParts(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", s.convert(strings.Repeat(strings.Repeat("あの猫 x", 200_000)+"\n", 2), "utf-8", "jis"))
	s.compareMerged(5, []string{"search", "猫", "a.txt"})
}

func TestShardsAreBalanced(t *testing.T) {
	s := newSandbox(t)
	for _, encoding := range []string{"utf-8", "sjis", "euc-jp", "jis", "utf-16le"} {
		s.write("a.txt", s.convert(strings.Repeat("猫がいる。\n", 4000), "utf-8", encoding))
		for _, part := range s.shards(4, "search", "猫", "a.txt", "--encoding", encoding) {
			data, _ := os.ReadFile(part)
			r, err := shard.NewReader(strings.NewReader(string(data)))
			if err != nil {
				t.Fatal(err)
			}
			records := 0
			r.Each(func(f *shard.Frame) error {
				if f.Kind == shard.Record {
					records++
				}
				return nil
			})
			if records < 975 || records > 1025 {
				t.Errorf("%s: %s has %d of 4000 records", encoding, part, records)
			}
		}
	}
}

func TestMergeNamesABadPart(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", "cat\ncat\ncat\n")
	parts := s.shards(2, "search", "cat", "a.txt")
	data, _ := os.ReadFile(parts[1])
	sound := string(data)
	s.write("a.txt", "cat\ncat\ncat\ncat\n")
	stale, _, _ := s.run("", "search", "cat", "a.txt", "--shard", "2/2")
	for fault, part := range map[string]string{
		"unfinished": sound[:len(sound)-1], "damaged": strings.Replace(sound, "SEARCH", "SEARCX", 1), "foreign": stale,
	} {
		s.write(parts[1], part)
		if got, messages, status := s.run("", "merge", parts[0], parts[1]); got != "" || status != 2 || !strings.Contains(messages, fault) || !strings.Contains(messages, "2") {
			t.Errorf("%s: got %q, %q, status %d", fault, got, messages, status)
		}
	}
}
