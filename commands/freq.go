package commands

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"sigma/areas"
	"sigma/internal/frequency"
	"sigma/internal/sorter"
	"sigma/internal/table"
	"sigma/internal/words"
)

func freqCommand() command {
	return command{
		name: "FREQ", shortest: "FRE",
		summary: "count words, lemmas, characters or n-grams",
		help: `Lists the items of the files, the most frequent first, each with its count, its
count per million and the number of works that have it. Japanese is divided with
a dictionary of modern Japanese, and other scripts by Unicode's rules.
Punctuation is not a word, and an n-gram does not go across lines. The analysis
of stored Japanese is kept, so the second question is fast.

The parts of speech are noun, proper-noun, pronoun, number, verb, adjective,
adjectival-noun, adverb, adnominal, conjunction, particle, auxiliary,
interjection, prefix, filler, symbol, foreign (any other script), and the
dictionary's own, such as 動詞-自立.`,
		examples: []string{
			"FREQ SOSEKI.* --unit lemma --pos noun,verb --top 50",
			"FREQ AOZORA.* --by author --top 10 --format csv -o TOP",
			"FREQ FAUST -i --ngram 2 --stop STOPWORDS",
		},
		new: func() action { return new(freqAction) },
	}
}

// longestNgram catches a number that was meant for --top.
const longestNgram = 100

type freqAction struct {
	analysis   analysisParams
	ngram, top int
	by         string
	memory     int64
	files      []areas.Name
	in         inputParams
	shard      shardParams
	format     table.Format
	out        outputSpec
}

// freqNumber takes a number from 1 up. An empty answer keeps the default.
func freqNumber(field *int) target {
	return target{set: func(value string) error {
		if value = fold(strings.Trim(value, blanks)); value == "" {
			return nil
		}
		n, err := strconv.Atoi(value)
		if err != nil || n < 1 {
			return fmt.Errorf("%q is not a number from 1 up", value)
		}
		*field = n
		return nil
	}}
}

func (a *freqAction) params() []param {
	unit := a.analysis.unitFlag(words.Word, words.Lemma, words.Char)
	choose := unit.into.set
	unit.into.set = func(value string) error { return choose(cmp.Or(strings.Trim(value, blanks), string(words.Word))) }
	unit.prompt = "UNIT:="
	return a.in.after(slices.Concat([]param{
		unit,
		{into: freqNumber(&a.ngram), flag: "ngram", value: "N", prompt: "N-GRAM:=", help: "count runs of N words or characters"},
		{into: freqNumber(&a.top), flag: "top", value: "N", prompt: "TOP:=", help: "only the N most frequent, of each group"},
		{into: text(&a.by), flag: "by", value: "FIELD", help: "a list for each value of this metadata field, or for each file"},
		{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE", help: "what to count", prompt: "INPUT-FILE:=", check: exists},
	}, a.analysis.flags(), []param{
		formatFlag(&a.format),
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
		sortMemoryFlag(&a.memory),
	}, a.shard.params())...)
}

func (a *freqAction) run(c *call) error {
	if a.ngram > longestNgram {
		return fmt.Errorf("--ngram can be at most %d", longestNgram)
	}
	if a.shard.wanted() {
		return a.shard.run(c, a.out)
	}
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	o, err := a.options(c, inputs)
	if err != nil {
		return err
	}
	out, err := c.createOutput(a.out, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()

	ranking := frequency.NewRanking(c.ctx, a.top, o.Memory)
	defer ranking.Close()
	counts, err := frequency.Count(c.ctx, c.corpusOf(inputs), o)
	if err != nil {
		return err
	}
	err = counts.Each(ranking.Add)
	counts.Close()
	switch {
	case err != nil:
		return err
	case c.failed && (out.file != nil || ranking.Empty()):
		return errReported // a file of partial counts would pass for the whole
	}
	return a.print(out, ranking, counts.Totals)
}

func (a *freqAction) options(c *call, inputs []*input) (o frequency.Options, err error) {
	o.N = a.ngram
	if o.Selection, err = a.analysis.selection(c); err != nil {
		return o, err
	}
	if o.Groups, err = freqGroups(inputs, a.by); err != nil {
		return o, err
	}
	if o.Memory = a.memory; o.Memory == 0 {
		o.Memory, err = c.profiledSortMemory(inputs)
	}
	// Counting and ranking hold their shares at the same time.
	o.Memory = cmp.Or(o.Memory, sorter.DefaultMemory) / 2
	return o, err
}

// freqGroups returns each input's value of a field. Unless the metadata has such
// a field, "file" is the input's name.
func freqGroups(inputs []*input, field string) ([]string, error) {
	if field == "" {
		return nil, nil
	}
	groups, known := make([]string, len(inputs)), false
	for i, in := range inputs {
		for name, value := range in.meta() {
			if strings.EqualFold(name, field) {
				groups[i], known = value, true
				break
			}
		}
	}
	if !known {
		if !strings.EqualFold(field, "file") {
			return nil, unknownField(field, inputs)
		}
		for i, in := range inputs {
			groups[i] = in.Name
		}
	}
	return groups, nil
}

// print needs only the ranked rows and the totals, wherever they were counted.
func (a *freqAction) print(out *output, ranking *frequency.Ranking, totals map[string]int64) error {
	if ranking.Empty() {
		return a.nothingCounted(totals)
	}
	columns := []string{"item", "count", "per_million", "works"}
	if group := strings.ToLower(a.by); slices.Contains(columns, group) {
		columns = slices.Insert(columns, 0, "by_"+group)
	} else if group != "" {
		columns = slices.Insert(columns, 0, group)
	}
	t := out.startTable(a.format, columns...)
	t.Heading()
	err := ranking.Each(func(row frequency.Row) error {
		if a.by != "" {
			t.String(row.Group)
		}
		t.String(string(row.Item))
		t.Int(row.Count)
		t.Decimal(1e6*float64(row.Count)/float64(totals[row.Group]), 2)
		t.Int(row.Works)
		return t.Err()
	})
	if err != nil {
		return err
	}
	return out.commit()
}

func (a *freqAction) nothingCounted(totals map[string]int64) error {
	for _, total := range totals {
		if total > 0 {
			return errors.New("nothing to count: --pos and --stop leave no item; only Japanese has parts of speech")
		}
	}
	if a.ngram > 1 {
		return fmt.Errorf("nothing to count: no line is long enough for --ngram %d", a.ngram)
	}
	return errors.New("nothing to count: the files have no words")
}
