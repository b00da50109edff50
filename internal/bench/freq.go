package main

import (
	"fmt"
	"os"
)

func freqGroup(b *bench) {
	defer os.Setenv("LC_ALL", os.Getenv("LC_ALL"))
	check(os.Setenv("LC_ALL", "C"))
	const english = "The words of GCIDE, against `tr`, `sort` and `uniq -c`"
	if b.wanted(english) && present(gcidePath, "dict-gcide") {
		// The two cut words differently, so this is no race.
		r := b.measure(english, func() []command {
			text := b.input("gcide-once.txt", func(f *os.File) { must(f.WriteString(wholeLines(gcide(), b.size()))) })
			return []command{
				b.sigma("freq", "--format", "tsv", text),
				b.peer("bash", "-c", `tr -cs A-Za-z '\n' <"$1" | sort | uniq -c`, "bash", text),
			}
		})
		if r != nil {
			b.addSpeedUp(english, r[0], r[1], "pipeline", 5)
		}
	}

	const again = "A second FREQ of stored Japanese, against the first"
	if b.wanted(again) {
		b.prepare(b.sigma("import", "--as", "A", b.repeated("freq-japanese.txt", b.size()/100, b.corpusText)))
		freq := b.sigma("freq", "--unit", "lemma", "--top", "100", "A.*")
		first := b.run(freq)
		if r := b.measure(again, func() []command { return []command{freq} }); r != nil && !b.failed(again, []outcome{first}) {
			b.addSpeedUp(again, r[0], first, "first", 20)
		}
	}

	const collocates = "A second COLLOCATE of stored Japanese, against the first"
	if b.wanted(collocates) {
		b.prepare(b.sigma("import", "--as", "C", b.repeated("collocate-japanese.txt", b.size()/100, b.corpusText)))
		collocate := b.sigma("collocate", "--lemma", "--top", "100", "する", "C.*")
		first := b.run(collocate)
		if r := b.measure(collocates, func() []command { return []command{collocate} }); r != nil && !b.failed(collocates, []outcome{first}) {
			b.addSpeedUp(collocates, r[0], first, "first", 20)
		}
	}
}

// addSpeedUp adds the row of a command that should be target times faster than another.
func (b *bench) addSpeedUp(name string, ours, other outcome, otherName string, target float64) {
	ratio := other.Time.Seconds() / ours.Time.Seconds()
	b.add(row{name: name, ours: ours, beside: otherName + " " + duration(other.Time),
		figure: fmt.Sprintf("%.1f× faster", ratio), target: fmt.Sprintf("≥ %g×", target), missed: ratio < target})
}
