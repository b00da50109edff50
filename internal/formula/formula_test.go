package formula

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"sigma/internal/syntax"
)

// An expression is a formula as text and as the obvious function.
type expression struct {
	text  string
	value func(a, z []int64) int64
}

var operators = map[string]func(x, y int64) int64{
	"+": func(x, y int64) int64 { return x + y },
	"-": func(x, y int64) int64 { return x - y },
	"*": func(x, y int64) int64 { return x * y },
	"/": func(x, y int64) int64 {
		if y == 0 {
			return 0
		}
		return x / y
	},
	"=":  func(x, y int64) int64 { return truth(x == y) },
	"<>": func(x, y int64) int64 { return truth(x != y) },
	"<":  func(x, y int64) int64 { return truth(x < y) },
	"<=": func(x, y int64) int64 { return truth(x <= y) },
	">":  func(x, y int64) int64 { return truth(x > y) },
	">=": func(x, y int64) int64 { return truth(x >= y) },
	".":  func(x, y int64) int64 { return truth(x != 0 && y != 0) },
	",":  func(x, y int64) int64 { return truth(x != 0 || y != 0) },
}

const keywords = 4

func randomExpression(r *rand.Rand, depth, earlier int) expression {
	switch n := r.IntN(keywords); r.IntN(3 + 3*depth) {
	case 0:
		return expression{fmt.Sprint(n), func(a, z []int64) int64 { return int64(n) }}
	case 1:
		if earlier > 0 {
			return expression{fmt.Sprint("Z", n%earlier+1), func(a, z []int64) int64 { return z[n%earlier] }}
		}
		fallthrough
	case 2:
		return expression{fmt.Sprint("A", n+1), func(a, z []int64) int64 { return a[n] }}
	case 3:
		x := randomExpression(r, depth-1, earlier)
		return expression{"!" + x.text, func(a, z []int64) int64 { return truth(x.value(a, z) == 0) }}
	}
	op := strings.Fields("+ - * / = <> < <= > >= . , . ,")[r.IntN(14)]
	x := randomExpression(r, depth-1, earlier)
	for range 1 + r.IntN(2) {
		left, right := x, randomExpression(r, depth-1, earlier)
		x = expression{left.text + op + right.text, func(a, z []int64) int64 { return operators[op](left.value(a, z), right.value(a, z)) }}
	}
	return expression{"(" + x.text + ")", x.value}
}

func TestJudgeEqualsPlainEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		set := NewSet(keywords)
		var formulas []expression
		for n := range 1 + r.IntN(5) {
			formulas = append(formulas, randomExpression(r, r.IntN(3), n))
			if err := set.Add("", formulas[n].text); err != nil {
				t.Fatal(err)
			}
		}
		judge := set.NewJudge()
		hitless := judge.AnswersWithoutHits()
		for range 8 {
			items, hits := make([][]int64, r.IntN(1+r.IntN(2)*90+3)), false
			for i := range items {
				items[i] = make([]int64, keywords)
				var counts []Count
				for k := range keywords {
					if r.IntN(4) == 0 {
						items[i][k], hits = 1+r.Int64N(3), true
						counts = append(counts, Count{k, items[i][k]})
					}
				}
				judge.Item(counts)
			}
			z, want := make([]int64, len(formulas)), []int{}
			for n, f := range formulas {
				if strings.Contains(f.text, "A") {
					for _, a := range items {
						z[n] += truth(f.value(a, z) != 0)
					}
				} else {
					z[n] = truth(f.value(nil, z) != 0)
				}
				if z[n] != 0 {
					want = append(want, n)
				}
			}
			if got := judge.Record(); !slices.Equal(got, want) || len(want) > 0 && !hits && !hitless {
				t.Fatalf("%v on %v: got %v, want %v; hitless %v", formulas, items, got, want, hitless)
			}
		}
	}
}

func TestPrecedenceAndSpellings(t *testing.T) {
	for _, text := range []string{
		"1+2*3=7", "7-2-1=4", "8/2/2=2", "5/0=0", "!0*5=5", "1,0.0", "1 OR 0 and 0", "1|0&0", "NOT 0", "1<2.2<3",
		"(1,0)+1=2", "a01=A1", "Ａ１＞＝２", "-1+2", "A1<>3",
	} {
		set := NewSet(1)
		if err := set.Add("", text); err != nil {
			t.Fatal(err)
		}
		judge := set.NewJudge()
		if judge.Item([]Count{{0, 2}}); len(judge.Record()) != 1 {
			t.Errorf("%s does not hold", text)
		}
	}
}

func TestMistakesHaveTheirPlace(t *testing.T) {
	for text, want := range map[string]int{
		"": 0, "A1.A3": 3, "A1.": 3, "(A1": 3, "A1)": 2, "A1 A2": 3, "Z1": 0, "A0": 0, "A1.B": 3, "99999999999999999999": 0,
		strings.Repeat("(", 1e6): MaxDepth, "1" + strings.Repeat("*1", 1e6): 2*MaxDepth + 3,
	} {
		var mistake *syntax.Error
		if err := NewSet(2).Add("", text); !errors.As(err, &mistake) || mistake.Offset != want {
			t.Errorf("%.20q: %v; want a mistake at %d", text, err, want)
		}
	}
}

func FuzzAdd(f *testing.F) {
	f.Add("!(A1+2*A02)>=3,NOT Z1")
	f.Fuzz(func(t *testing.T, text string) {
		set := NewSet(2)
		set.Add("", "A1")
		var mistake *syntax.Error
		if err := set.Add("", text); err != nil && (!errors.As(err, &mistake) || mistake.Offset > len(text) || set.Len() != 1) {
			t.Fatalf("bad error: %v", err)
		}
		judge := set.NewJudge()
		if judge.Item([]Count{{0, 1}}); !slices.Contains(judge.Record(), 0) {
			t.Error("the first formula was disturbed")
		}
	})
}

func TestNoAnswerWithoutANeededKeyword(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	found := 0
	for range 5000 {
		set := NewSet(keywords)
		var texts []string
		for n := range 1 + r.IntN(3) {
			texts = append(texts, randomExpression(r, r.IntN(3), n).text)
			set.Add("", texts[n])
		}
		needed, ok := set.Needs(func(k int) int { return r.IntN(5) - 1 })
		if !ok {
			continue
		}
		found++
		judge := set.NewJudge()
		for range 10 {
			for range r.IntN(3) {
				var counts []Count
				for k := range keywords {
					if !slices.Contains(needed, k) && r.IntN(2) == 0 {
						counts = append(counts, Count{k, 1 + r.Int64N(3)})
					}
				}
				judge.Item(counts)
			}
			if answers := judge.Record(); len(answers) > 0 {
				t.Fatalf("%q needs %v, but answered %v without", texts, needed, answers)
			}
		}
	}
	set := NewSet(3)
	set.Add("", "A1>=2.A2.!A3")
	if needed, _ := set.Needs(func(k int) int { return k + 1 }); found < 500 || !slices.Equal(needed, []int{0}) {
		t.Errorf("%d formulas had needs; the last needs %v", found, needed)
	}
}
