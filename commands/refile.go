package commands

import (
	"fmt"
	"strconv"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/syntax"
)

func refileCommand() command {
	return command{
		name: "REFILE", shortest: "REF",
		summary: "write out the records that SEARCH found",
		help: `Takes the records that answer one question from the top hit list; TOTAL, or no
question on the command line, means those that answer any. The new delimiter is
written before each record and after the last, and may hold \n, \t, \r and \\.
Without one, each record ends a line. A stored text is read as it was when it
was searched; a file on disk must not have changed since.`,
		examples: []string{"REFILE 2", `REFILE 1 -d "\n#" --number -o FOUND`, "REFILE TOTAL --from I.2"},
		new: func() action {
			return &refileAction{from: areas.Name{Kind: areas.Index, Depth: 1}, question: allQuestions}
		},
	}
}

type refileAction struct {
	from             areas.Name
	question         int
	delimiter, color string
	report, number   bool
	out              outputSpec

	list *hitList
}

func (a *refileAction) params() []param {
	question := target{set: func(value string) (err error) {
		a.question, err = parseQuestion(value)
		return err
	}}
	delimiter := target{set: func(value string) (err error) {
		a.delimiter, err = parseNewDelimiter(value)
		return err
	}}
	return []param{
		{into: toggle(&a.report), flag: "report", prompt: "REPORT(Y/N)?", help: "say how many records there are"},
		{into: question, flag: "question", letter: 'q', operand: true, value: "QUESTION", help: "its number, or TOTAL",
			prompt: "QUESTION:=", check: a.checkQuestion, startsRound: true},
		{into: delimiter, flag: "delimiter", letter: 'd', value: "DELIM", prompt: "NEW RECORD DELIMITER:=", help: "what to write between the records"},
		{into: toggle(&a.number), flag: "number", letter: 'n', prompt: "NUMBERING(N/Y)?", help: "put a serial number before each record"},
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
		colorFlag(&a.color),
		{into: fileName(&a.from), flag: "from", value: "HITS", help: "another hit list than the top one, such as I.2"},
	}
}

// parseQuestion reads 2, Z2 or TOTAL, and counts from 0.
func parseQuestion(value string) (int, error) {
	folded := fold(strings.TrimSpace(value))
	if folded == "TOTAL" {
		return allQuestions, nil
	}
	n, err := strconv.Atoi(strings.TrimPrefix(folded, "Z"))
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is no question; give its number, or TOTAL", value)
	}
	return n - 1, nil
}

// parseNewDelimiter resolves the escapes of patterns, so that the delimiter which
// SEARCH was given can be given again.
func parseNewDelimiter(value string) (string, error) {
	const escapes, meanings = `ntr\{.$`, "\n\t\r\\{.$"
	var out strings.Builder
	for i := 0; i < len(value); i++ {
		b := value[i]
		if b == '\\' {
			if i+1 == len(value) || strings.IndexByte(escapes, value[i+1]) < 0 {
				return "", syntax.Errorf("new delimiter", value, i, `unknown escape; a backslash is written \\`)
			}
			i++
			b = meanings[strings.IndexByte(escapes, value[i])]
		}
		out.WriteByte(b)
	}
	return out.String(), nil
}

// prepare opens the hit list, so that its absence is known before any prompt.
func (a *refileAction) prepare(c *call) (err error) {
	a.list, err = c.openHitList(a.from)
	return err
}

func (a *refileAction) checkQuestion(_ *call, answer string) error {
	question, err := parseQuestion(answer)
	if err != nil {
		return err
	}
	return a.inRange(question)
}

func (a *refileAction) inRange(question int) error {
	if last := a.list.header.Questions; question >= last {
		return fmt.Errorf("there is no question %d; the last is %d", question+1, last)
	}
	return nil
}

func (a *refileAction) run(c *call) error {
	return c.rounds(func() error {
		if err := a.refile(c); err != nil {
			return roundFailed{err}
		}
		return nil
	})
}

func (a *refileAction) refile(c *call) error {
	if err := a.inRange(a.question); err != nil {
		return err
	}
	survey, err := a.list.survey(a.question)
	if err != nil {
		return err
	}
	if a.report {
		label := "TOTAL"
		if a.question != allQuestions {
			label = questionLabel(a.question)
		}
		fmt.Fprintf(c.stdout, " %s = %5d\n", label, survey.count)
	}
	out, err := c.createOutput(a.out, func() *charset.Encoding { return c.commonEncoding(survey.inputs) })
	if err != nil {
		return err
	}
	defer out.abort()

	if err := a.writeRecords(c, out); err != nil {
		return err
	}
	return out.commit()
}

func (a *refileAction) writeRecords(c *call, out *output) error {
	delimiter, err := out.encode(nil, a.delimiter)
	if err != nil {
		return err
	}
	text := highlighter{c: c, out: out}
	if out.wantsColor(a.color) {
		text.query = queryOf(a.list.header.Settings)
	}
	var serial int64
	err = a.list.eachRecord(a.question, func(record excerpt) error {
		out.writeEncoded(delimiter) // the buffer repeats a failure at the next write
		if serial++; a.number {
			var digits [24]byte
			out.writeString(string(append(strconv.AppendInt(digits[:0], serial, 10), ' ')))
		}
		if err := text.write(record); err != nil || a.delimiter != "" {
			return err
		}
		return out.writeEncoded(out.lineEnd)
	})
	if err != nil || serial == 0 || a.delimiter == "" {
		return err
	}
	err = out.writeEncoded(delimiter)
	if !strings.HasSuffix(a.delimiter, "\n") {
		out.finishLine()
	}
	return err
}
