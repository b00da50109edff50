package regex

import (
	"testing"

	"sigma/internal/naive"
	"sigma/internal/pattern"
	"sigma/pmm"
)

func TestMachineFindsWhatIsRequired(t *testing.T) {
	folds := []pattern.Fold{0, pattern.FoldCase, pattern.FoldWidth | pattern.FoldKana, pattern.FoldAll}
	for seed := range 800 {
		r := naive.NewRandom(seed)
		expr, fold := randomExpr(r, r.IntN(4)), folds[seed%len(folds)]
		re := mustCompile(t, expr, Options{Fold: fold})
		enc, m := naive.Encodings()[r.IntN(len(naive.Encodings()))], re.NewMatcher()
		for _, list := range re.Required() {
			machine, err := pmm.Compile(list, pmm.Options{Encoding: enc, Fold: fold, Loose: true})
			if err != nil {
				t.Fatal(err)
			}
			scanner := machine.NewScanner()
			for range 20 {
				text, found := r.Text(enc, 6, false), false
				for batch := range scanner.Scan(pmm.Window{Text: text, To: len(text)}) {
					found = found || len(batch) > 0
				}
				if !found && m.Match(enc, text, 0) {
					t.Fatalf("%+q, fold %d, matches %s %+q without %v", expr, fold, enc.Name(), text, list)
				}
			}
		}
	}
}
