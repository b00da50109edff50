package logfile

import (
	"fmt"
	"io"
	"strings"
)

// A Procedure is a LOG being replayed.
type Procedure struct {
	name  string
	args  []string
	steps []step
	line  int // of the step last handed out
}

type step struct {
	line           int
	prompt, answer string
}

// An Error is a failure at a line of a procedure.
type Error struct {
	File string
	Line int
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Parse reads a whole procedure, so that a line without a prompt or a missing
// argument is refused before any command runs. The name is for messages. Lines
// may end in LF, CRLF or CR, and a byte-order mark is skipped.
func Parse(name, text string, args []string) (*Procedure, error) {
	p := &Procedure{name: name, args: args}
	text = strings.TrimPrefix(text, "\uFEFF")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	for line := range strings.SplitSeq(text, "\n") {
		p.line++
		line = strings.TrimLeft(line, " \t　")
		if line == "" || line[0] == '#' {
			continue
		}
		prompt, answer, ok := cutPrompt(line)
		if !ok {
			return nil, p.Locate(fmt.Errorf("this line has no prompt, such as DO: or FILE:= (it starts %.30q)", line))
		}
		if _, err := p.Expand(answer, func() (string, error) { return "", nil }); err != nil {
			return nil, p.Locate(err)
		}
		p.steps = append(p.steps, step{p.line, prompt, answer})
	}
	p.line = 0
	return p, nil
}

// cutPrompt parts a line into prompt and answer. A line copied from the screen
// may start with SIGMA>, which means the same as DO:.
func cutPrompt(line string) (prompt, answer string, ok bool) {
	for _, command := range [...]string{CommandPrompt, "SIGMA>"} {
		if n := len(command); len(line) >= n && strings.EqualFold(line[:n], command) {
			return CommandPrompt, line[n:], true
		}
	}
	for i := 1; i+2 <= len(line); i++ {
		if end := line[i : i+2]; end == ":=" || end == ")?" {
			return line[:i+2], line[i+2:], true
		}
	}
	return "", "", false
}

// Next returns the answer on the next line as it is written there; see Expand.
// The line's prompt must be the given one, numbers and case aside. After the
// last line the error is io.EOF.
func (p *Procedure) Next(prompt string) (string, error) {
	if len(p.steps) == 0 {
		return "", io.EOF
	}
	next := p.steps[0]
	p.steps, p.line = p.steps[1:], next.line
	if !strings.EqualFold(withoutDigits(next.prompt), withoutDigits(prompt)) {
		return "", fmt.Errorf("the procedure answers %s but the prompt is %s", next.prompt, prompt)
	}
	return next.answer, nil
}

func withoutDigits(s string) string {
	return strings.Map(func(r rune) rune {
		if '0' <= r && r <= '9' {
			return -1
		}
		return r
	}, s)
}

// Locate returns err as an *Error at the line that Next read last.
func (p *Procedure) Locate(err error) error {
	return &Error{File: p.name, Line: p.line, Err: err}
}
