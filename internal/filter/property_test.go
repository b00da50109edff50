package filter

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/source"
)

// A naive test judges a row of a table in the plainest way.
type naive func(row string, mark Mark) bool

type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d dice) relation() (string, naive) {
	mask, bits := Mark(d.IntN(8)), Mark(d.IntN(8))
	switch d.IntN(12) {
	case 0:
		return fmt.Sprintf("$M & %d == %#x", mask, bits&mask), func(_ string, m Mark) bool { return m&mask == bits&mask }
	case 1:
		return fmt.Sprintf("$M & %d", mask), func(_ string, m Mark) bool { return m&mask == mask }
	case 2:
		return fmt.Sprintf("$M | %d", mask), func(_ string, m Mark) bool { return m&mask != 0 }
	}
	expression := d.pick("", "", "^")
	for range 1 + d.IntN(2) {
		expression += d.pick("a", "ab", "猫", "表", "ソ+", ".", "b*", "(a|猫)", "[^a]", "表|ba")
	}
	expression += d.pick("", "", "$")
	field, operator := d.pick("0", "1", "2", "3", "A", "a"), d.pick("~", "~", "!~", "==", "!=")
	re := regexp.MustCompile(expression)
	if strings.HasSuffix(operator, "=") {
		re = regexp.MustCompile("^(?:" + expression + ")$")
	}
	return fmt.Sprintf("$%s %s /%s/", field, operator, expression), func(row string, _ Mark) bool {
		values := strings.Split(row, "\t")
		if n := int(field[0] - '0'); n <= 3 {
			values = slices.Concat([]string{row}, values, []string{"", ""})[n : n+1]
		}
		return slices.ContainsFunc(values, re.MatchString) != (operator[0] == '!')
	}
}

func (d dice) condition(depth int) (string, naive) {
	if depth == 0 {
		return d.relation()
	}
	left, l := d.condition(d.IntN(depth))
	right, r := d.condition(d.IntN(depth))
	switch d.IntN(3) {
	case 0:
		return d.pick("NOT", "not", "!") + "(" + left + ")", func(s string, m Mark) bool { return !l(s, m) }
	case 1:
		return left + d.pick(" AND ", " and ", "&&") + right, func(s string, m Mark) bool { return l(s, m) && r(s, m) }
	}
	return "(" + left + d.pick(" OR ", " or ", "||") + right + ")", func(s string, m Mark) bool { return l(s, m) || r(s, m) }
}

func TestAgainstNaive(t *testing.T) {
	for seed := range uint64(300) {
		d := dice{rand.New(rand.NewPCG(seed, 7))}
		var stages []Stage
		var tests []naive
		for range []int{1, 1, 2, 3, 16}[d.IntN(5)] {
			condition, test := d.condition(d.IntN(4))
			stage := Stage{condition, Action{flip: Mark(d.IntN(8))}, Action{flip: Mark(d.IntN(8))}}
			stage.Failure.Drop = len(stages) < 2 && d.IntN(2) == 0
			stage.Success.Drop = len(stages) < 2 && !stage.Failure.Drop && d.IntN(2) == 0
			stages, tests = append(stages, stage), append(tests, test)
		}

		var table string
		var want []string
		for range 60 {
			row, mark, dropped := "", Mark(0), false
			for range 1 + d.IntN(7) {
				row += d.pick("a", "b", "ab", "猫", "表", "ソ", "\t", "\t")
			}
			for i, test := range tests {
				action := stages[i].Failure
				if test(row, mark) {
					action = stages[i].Success
				}
				mark, dropped = mark^action.flip, dropped || action.Drop
			}
			if table += row + "\n"; !dropped {
				want = append(want, fmt.Sprintf("%x %s", mark, row))
			}
		}

		enc := must(charset.Lookup(d.pick("utf-8", "shift_jis", "euc-jp", "iso-2022-jp", "utf-16le")))
		data, _, _ := enc.AppendEncoded(nil, table, 0)
		text, opt := source.FromBytes("t", data), tabbed()
		text.Encoding, opt.ChunkSize = enc, 64<<d.IntN(6)
		if got, _ := run(t, text, opt, stages...); !slices.Equal(got, want) {
			t.Fatalf("seed %d, %s, %v:\n got %q\nwant %q", seed, enc.Name(), stages, got, want)
		}
		cut := d.IntN(len(stages) + 1)
		_, next := run(t, text, opt, stages[:cut]...)
		if got, _ := run(t, next, marked(), stages[cut:]...); !slices.Equal(got, want) {
			t.Fatalf("seed %d, through a marked text:\n got %q\nwant %q", seed, got, want)
		}
	}
}
