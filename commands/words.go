package commands

import (
	"strings"

	"sigma/internal/syntax"
)

// A word is one argument of a command.
type word struct {
	text    string
	literal bool // quoted, or a procedure's argument: a value even if it starts with -
}

const blanks = " \t　"

// splitWords cuts a command line at blanks. Patterns are full of backslashes
// and texts of apostrophes, so the rules are narrower than a Unix shell's:
//
//   - A backslash is never special.
//   - A quote, ' or ", opens only at the start of a word, or after -f or --flag=.
//     It is removed; to have one inside, write it twice.
//   - The quotes of S.'A.B' and X.'a b' hold blanks too, and stay in the name.
func splitWords(line string) ([]word, error) {
	var words []word
	for rest := strings.TrimLeft(line, blanks); rest != ""; rest = strings.TrimLeft(rest, blanks) {
		end := strings.IndexAny(rest, blanks)
		if end < 0 {
			end = len(rest)
		}
		open := strings.IndexAny(rest[:end], `'"`)
		lead := rest[:max(open, 0)]
		inName := open > 0 && rest[open] == '\'' && endsInArea(lead)
		if open < 0 || open > 0 && !inName && !endsFlag(lead) {
			words, rest = append(words, word{text: rest[:end]}), rest[end:]
			continue
		}

		inside, after, closed := cutQuoted(rest[open:])
		if !closed {
			return nil, lineError(line, rest[open:], "this quote is not closed")
		}
		if after != "" && strings.TrimLeft(after, blanks) == after {
			return nil, lineError(line, after, "a blank must follow a closing quote")
		}
		w := word{text: lead + inside, literal: open == 0}
		if inName {
			w.text = rest[:len(rest)-len(after)]
		}
		words, rest = append(words, w), after
	}
	return words, nil
}

// cutQuoted takes the quoted text that s starts with.
func cutQuoted(s string) (inside, after string, closed bool) {
	quote := s[:1]
	for i := 1; i < len(s); i++ {
		if s[i] != quote[0] {
			continue
		}
		if !strings.HasPrefix(s[i+1:], quote) {
			return strings.ReplaceAll(s[1:i], quote+quote, quote), s[i+1:], true
		}
		i++
	}
	return "", "", false
}

// endsInArea reports whether lead is X., S. or M., perhaps as a flag's value
// or a procedure's name.
func endsInArea(lead string) bool {
	n := len(lead) - len("X.")
	if n < 0 || lead[n+1] != '.' || !strings.ContainsRune("XSMxsm", rune(lead[n])) {
		return false
	}
	before := lead[:n]
	return before == "" || before == "." || endsFlag(before)
}

// endsFlag reports whether s is -f or --flag=, which a value may follow at once.
func endsFlag(s string) bool {
	if len(s) == 2 && s[0] == '-' && s[1] != '-' {
		return true
	}
	return strings.HasPrefix(s, "--") && strings.IndexByte(s, '=') == len(s)-1
}

func lineError(line, from, cause string) error {
	return syntax.Errorf("command", line, len(line)-len(from), "%s", cause)
}

// joinWords returns a line that splitWords cuts into the same words.
func joinWords(words []word) string {
	spelled := make([]string, len(words))
	for i, w := range words {
		spelled[i] = w.spell()
	}
	return strings.Join(spelled, " ")
}

func (w word) spell() string {
	if again, err := splitWords(w.text); err == nil && len(again) == 1 && again[0] == w {
		return w.text
	}
	// A flag stays outside the quotes, or it would turn into a value.
	lead := ""
	if w.isFlag() {
		if lead = w.text[:2]; lead == "--" {
			lead = w.text[:strings.IndexByte(w.text, '=')+1]
		}
		if !endsFlag(lead) || strings.ContainsAny(lead, blanks+`'"`) {
			lead = ""
		}
	}
	return lead + `"` + strings.ReplaceAll(w.text[len(lead):], `"`, `""`) + `"`
}

func (w word) isFlag() bool {
	return !w.literal && len(w.text) > 1 && w.text[0] == '-'
}
