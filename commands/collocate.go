package commands

import (
	"fmt"
	"strings"

	"sigma/areas"
	"sigma/internal/association"
	"sigma/internal/table"
	"sigma/internal/words"
)

const (
	defaultCollocateWindow = 5
	widestCollocateWindow  = 1000
)

func collocateCommand() command {
	return command{
		name: "COLLOCATE", shortest: "COL",
		summary: "rank the words that stand near a word",
		help: `Counts the words in a window on each side of WORD, and scores them by logDice,
mutual information, t-score and log-likelihood. WORD is one word as FREQ lists
it. A window skips punctuation and ends with the line; a word in two windows
counts once. --pos and --stop choose the rows, and do not change the scores.`,
		examples: []string{
			"COLLOCATE 猫 SOSEKI.* --top 20",
			"COLLOCATE --lemma --pos noun --measure mi --min 5 見る novels/",
		},
		new: func() action { return &collocateAction{window: defaultCollocateWindow} },
	}
}

type collocateAction struct {
	word    string
	files   []areas.Name
	window  int
	ranking rankingParams
	in      inputParams
}

func (a *collocateAction) params() []param {
	return a.in.after(append([]param{
		{into: target{set: a.setWord}, operand: true, required: true, value: "WORD", prompt: "WORD:=", help: "the word whose neighbours are counted"},
		{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE",
			heading: "INPUT FILES", prompt: "FILE##:=", check: exists, help: "what to read"},
		{into: unlessEmpty(kwicNumber(&a.window, 1, widestCollocateWindow)), flag: "window", value: "N", prompt: "WINDOW:=",
			help: "words on each side; by default 5"},
	}, a.ranking.params("logdice", "mi", "t", "ll")...)...)
}

func (a *collocateAction) setWord(value string) error {
	if a.word = strings.TrimSpace(value); !strings.ContainsFunc(a.word, words.IsWordCharacter) {
		return fmt.Errorf("%q is no word: it has no letter or digit", value)
	}
	return nil
}

func (a *collocateAction) run(c *call) error {
	selector, err := a.ranking.selector(c)
	if err != nil {
		return err
	}
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	counts, err := association.Collocates(c.ctx, c.corpusOf(inputs), selector, a.word, a.window)
	switch {
	case err != nil:
		return err
	case counts.Nodes == 0:
		return c.noResult("the word %s does not occur%s", a.word, a.hint())
	case counts.All.Inside == 0:
		return c.noResult("no other word shares a line with %s", a.word)
	}
	measures := map[string]func(association.Contrast) float64{
		"logdice": func(k association.Contrast) float64 { return k.LogDice(counts.Nodes) },
		"mi":      association.Contrast.MI,
		"t":       association.Contrast.TScore,
		"ll":      association.Contrast.LogLikelihood,
	}
	common := func(k association.Contrast) bool { return k.Count >= int64(a.ranking.least) }
	columns := []string{"item", "count", "left", "right", "total", "logdice", "mi", "t", "ll"}
	return a.ranking.print(c, counts.Rank(common, measures[a.ranking.measure]), columns, func(t *table.Writer, row association.Row) {
		t.String(row.Item)
		for _, n := range []int64{row.Inside, row.Left, row.Right, row.Total} {
			t.Int(n)
		}
		for _, name := range columns[len(columns)-len(measures):] {
			t.Decimal(measures[name](counts.Contrast(row.Word)), a.ranking.digits())
		}
	})
}

// hint explains a miss that comes from how texts are split into words.
func (a *collocateAction) hint() string {
	parts := words.Split(a.word)
	if len(parts) == 1 && a.ranking.lemma && parts[0].Lemma != parts[0].Surface {
		return "; its dictionary form is " + parts[0].Lemma
	}
	if len(parts) < 2 {
		return ""
	}
	surfaces := make([]string, len(parts))
	for i, part := range parts {
		surfaces[i] = part.Surface
	}
	return "; it is read as " + strings.Join(surfaces, " + ") + ", so try one of those"
}
