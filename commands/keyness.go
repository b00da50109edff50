package commands

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"sigma/areas"
	"sigma/internal/association"
	"sigma/internal/table"
)

func keynessCommand() command {
	return command{
		name: "KEYNESS", shortest: "KEYN",
		summary: "rank the words that set some texts apart from others",
		help: `Compares each word's rate in the files with its rate in a reference, by
log-likelihood, log ratio and simple maths. Words typical of the files come
first, and those typical of the reference last. --where narrows the files, and
--against-where the reference, which without --against is drawn from the same
FILEs. A file on both sides is left out of the reference.`,
		examples: []string{
			"KEYNESS SOSEKI.* --against AKUTAGAWA.* --top 20",
			"KEYNESS --lemma --where author=夏目漱石 --against-where author=芥川龍之介 A.*",
		},
		new: func() action { return &keynessAction{smoothing: 1} },
	}
}

type keynessAction struct {
	files, against []areas.Name
	in             inputParams
	reference      inputParams // only its conditions are used
	smoothing      float64
	ranking        rankingParams
}

func (a *keynessAction) params() []param {
	return a.in.after(append([]param{
		{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE",
			heading: "INPUT FILES", prompt: "FILE##:=", check: exists, help: "the texts to study"},
		{into: fileNames(&a.against), flag: "against", value: "FILE",
			heading: "REFERENCE FILES", prompt: "AGAINST##:=", check: exists, help: "the reference; may be repeated"},
		{into: a.reference.whereFlag().into, flag: "against-where", value: "COND", help: "--where for the reference"},
		{into: target{set: a.setSmoothing}, flag: "smoothing", value: "N", help: "what simple maths adds to both rates; by default 1"},
	}, a.ranking.params("ll", "logratio", "simple")...)...)
}

func (a *keynessAction) setSmoothing(value string) (err error) {
	a.smoothing, err = strconv.ParseFloat(fold(strings.TrimSpace(value)), 64)
	if err != nil || !(0.001 <= a.smoothing && a.smoothing <= 1e6) {
		return fmt.Errorf("%q is no number from 0.001 to 1000000", value)
	}
	return nil
}

// sides returns the texts to study and the reference, which share no file.
func (a *keynessAction) sides(c *call) (studied, reference []*input, err error) {
	against, in := a.against, a.in
	in.where = a.reference.where
	if len(against) == 0 {
		if len(in.where) == 0 && len(a.in.where) == 0 {
			return nil, nil, errors.New("KEYNESS needs a reference: --against FILE, or --where to set some of the files against the rest")
		}
		against = a.files
	}
	if studied, err = c.selectInputs(a.files, a.in); err != nil {
		return nil, nil, err
	}
	if reference, err = c.selectInputs(against, in); err != nil {
		return nil, nil, err
	}
	taken := map[string]bool{}
	for _, in := range studied {
		taken[in.Name] = true
	}
	hadFiles := len(reference) > 0
	reference = slices.DeleteFunc(reference, func(in *input) bool { return taken[in.Name] })
	if hadFiles && len(reference) == 0 {
		return nil, nil, errors.New("every file of the reference is also under study, so there is nothing to compare with")
	}
	return studied, reference, nil
}

func (a *keynessAction) run(c *call) error {
	selector, err := a.ranking.selector(c)
	if err != nil {
		return err
	}
	studied, reference, err := a.sides(c)
	if err != nil {
		return err
	}
	counts, err := association.Compare(c.ctx, c.corpusOf(slices.Concat(studied, reference)), selector, len(studied))
	switch {
	case err != nil:
		return err
	case counts.All.Inside == 0:
		return c.noResult("the files under study have no words")
	case counts.All.Inside == counts.All.Total:
		return c.noResult("the reference has no words")
	}
	measures := map[string]func(association.Contrast) float64{
		"ll":       association.Contrast.LogLikelihood,
		"logratio": association.Contrast.LogRatio,
		"simple":   func(k association.Contrast) float64 { return k.SimpleMaths(a.smoothing) },
	}
	common := func(k association.Contrast) bool { return max(k.Count, k.OtherCount) >= int64(a.ranking.least) }
	columns := []string{"item", "count", "per_million", "against", "against_per_million", "ll", "logratio", "simple"}
	digits := a.ranking.digits()
	return a.ranking.print(c, counts.Rank(common, measures[a.ranking.measure]), columns, func(t *table.Writer, row association.Row) {
		k := counts.Contrast(row.Word)
		t.String(row.Item)
		t.Int(k.Count)
		t.Decimal(association.PerMillion(k.Count, k.Size), digits)
		t.Int(k.OtherCount)
		t.Decimal(association.PerMillion(k.OtherCount, k.OtherSize), digits)
		for _, name := range columns[len(columns)-len(measures):] {
			t.Decimal(measures[name](k), digits)
		}
	})
}
