package commands

import (
	"fmt"
	"io"
	"strconv"
	"time"

	"sigma/internal/table"
	"sigma/search"
)

// searchCounts are the figures of one round of SEARCH, or the sum of several.
type searchCounts struct {
	search.Result
	cpu time.Duration
}

func (sum *searchCounts) add(counts searchCounts) {
	sum.Questions = addEach(sum.Questions, counts.Questions)
	sum.Tally = addEach(sum.Tally, counts.Tally)
	sum.Total += counts.Total
	sum.cpu += counts.cpu
}

func addEach(sums, counts []int64) []int64 {
	if sums == nil {
		sums = make([]int64, len(counts))
	}
	for i, n := range counts {
		sums[i] += n
	}
	return sums
}

// questionLabel names a question, counted from 0, in a report.
func questionLabel(i int) string { return fmt.Sprintf("QUESTION %02d (Z%02[1]d)", i+1) }

func writeReport(w io.Writer, last, sum searchCounts) {
	labelWidth := len(questionLabel(len(last.Questions) - 1))
	width := max(5, len(strconv.FormatInt(max(sum.Total, sum.cpu.Milliseconds()), 10)))
	row := func(label string, last, sum int64) {
		fmt.Fprintf(w, " %-*s = %*d %*d\n", labelWidth, label, width, last, width, sum)
	}
	fmt.Fprintln(w, "RETRIEVED TEXTS")
	for i, n := range last.Questions {
		row(questionLabel(i), n, sum.Questions[i])
	}
	row("TOTAL", last.Total, sum.Total)
	row("CPU (SEC/1000)", last.cpu.Milliseconds(), sum.cpu.Milliseconds())
}

// printCounts prints how many records answer each question.
func (c *call) printCounts(spec outputSpec, format table.Format, counts []int64) error {
	out, err := c.createOutput(spec, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	if format != table.Text {
		t := out.startTable(format, "question", "count")
		for i, n := range counts {
			t.Int(int64(i + 1))
			t.Int(n)
		}
		return out.commit()
	}
	for _, n := range counts {
		if err := out.writeString(strconv.FormatInt(n, 10) + "\n"); err != nil {
			return err
		}
	}
	return out.commit()
}

// printTally prints how often each keyword occurs.
func (c *call) printTally(spec outputSpec, format table.Format, tally []int64, keywords []string) error {
	out, err := c.createOutput(spec, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	if format != table.Text {
		t := out.startTable(format, "count", "keyword")
		for i, n := range tally {
			t.Int(n)
			t.String(keywords[i])
		}
		return out.commit()
	}
	for i, n := range tally {
		if err := out.writeString(strconv.FormatInt(n, 10) + "\t" + keywords[i] + "\n"); err != nil {
			return err
		}
	}
	return out.commit()
}
