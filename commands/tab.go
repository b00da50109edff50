package commands

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"sigma/internal/terminal"
)

// A tabChoice is one way to finish a word.
type tabChoice struct {
	text    string
	partial bool // a folder or an area, after which typing goes on
}

// completerAt returns what Tab does at a prompt, or nil where a tab is text.
func (s *Shell) completerAt(prompt string) terminal.Completer {
	if isCommandPrompt(prompt) {
		return s.tabCommandLine
	}
	for _, cmd := range s.commands {
		for _, p := range cmd.new().params() {
			if prompt == "" || p.prompt != prompt || !p.takesFile() && p.into.choices == nil {
				continue
			}
			return func(before string) terminal.Completion {
				// An answer is taken whole, so it needs no quotes and no blank after it.
				typed := strings.TrimLeft(before, blanks)
				return tabReply("", typed, s.tabValues(&p, typed), func(c tabChoice) string { return c.text }, before)
			}
		}
	}
	return nil
}

func (p *param) takesFile() bool {
	return p.into.isFile || p.value == "FILE" || p.value == "PATTERN"
}

// tabCommandLine completes the last word of a command line.
func (s *Shell) tabCommandLine(before string) terminal.Completion {
	head, words, typed := cutLastWord(before)
	var choices []tabChoice
	lead := ""
	procedure, isProcedure := strings.CutPrefix(typed, ".")
	switch {
	case len(words) > 0:
		lead, choices = s.tabArgument(words, typed)
	case isProcedure:
		lead, choices = ".", s.tabNames(procedure)
	default:
		choices = startingWith(typed, s.commandNames())
	}
	return tabReply(head+lead, typed[len(lead):], choices, spellChoice, before)
}

// cutLastWord splits a line before the word being typed, whose quote may be open.
func cutLastWord(line string) (head string, words []word, typed string) {
	head = line
	for head != "" {
		if strings.TrimRight(head, blanks) != head {
			var err error
			if words, err = splitWords(head); err == nil {
				break
			}
		}
		head = head[:len(head)-1]
	}
	typed = line[len(head):]
	if typed != "" && (typed[0] == '"' || typed[0] == '\'') {
		typed = strings.TrimSuffix(typed[1:], typed[:1])
	}
	return head, words, typed
}

// tabArgument offers flags, or values. The lead is the --flag= that typed starts with.
func (s *Shell) tabArgument(words []word, typed string) (lead string, choices []tabChoice) {
	cmd, err := s.findCommand(words[0].text)
	if _, isProcedure := cutDot(words[0].text); isProcedure {
		return "", s.tabNames(typed)
	} else if err != nil {
		return "", nil
	}
	params := cmd.new().params()
	if last := words[len(words)-1]; last.isFlag() {
		if p := flagWithValue(params, last.text); p != nil {
			return "", s.tabValues(p, typed)
		}
	}
	if flag, value, ok := strings.Cut(typed, "="); ok && strings.HasPrefix(flag, "--") {
		if p := flagWithValue(params, flag); p != nil {
			return flag + "=", s.tabValues(p, value)
		}
	}
	if strings.HasPrefix(typed, "-") {
		flags := []string{"--help"}
		for _, p := range params {
			if p.flag != "" {
				flags = append(flags, "--"+p.flag)
			}
		}
		return "", startingWith(typed, flags)
	}
	if cmd.name == "HELP" {
		pages := s.commandNames()
		for _, t := range topics() {
			pages = append(pages, t.name)
		}
		return "", startingWith(typed, pages)
	}
	for i := range params {
		if params[i].operand {
			choices = append(choices, s.tabValues(&params[i], typed)...)
		}
	}
	return "", choices
}

// flagWithValue returns the param of --flag, or of the last letter of -abc, if
// it takes a value.
func flagWithValue(params []param, flag string) *param {
	for i, p := range params {
		long := p.flag != "" && strings.EqualFold(flag, "--"+p.flag)
		short := flag[1] != '-' && p.letter == flag[len(flag)-1] && len(flag) <= len("-ab")
		if p.value != "" && (long || short) {
			return &params[i]
		}
	}
	return nil
}

func (s *Shell) tabValues(p *param, typed string) []tabChoice {
	if p.takesFile() {
		return s.tabNames(typed)
	}
	return startingWith(typed, p.into.choices)
}

func (s *Shell) commandNames() (names []string) {
	for _, cmd := range s.commands {
		names = append(names, cmd.name)
	}
	return names
}

func startingWith(typed string, words []string) (choices []tabChoice) {
	typed = fold(norm.NFC.String(typed))
	for _, w := range words {
		if strings.HasPrefix(fold(w), typed) {
			choices = append(choices, tabChoice{text: w})
		}
	}
	return choices
}

// tabReply puts a sole choice after head, or else as much as the choices share.
// If that adds nothing, the line stays unchanged and they are listed.
func tabReply(head, typed string, choices []tabChoice, spell func(tabChoice) string, unchanged string) terminal.Completion {
	slices.SortFunc(choices, func(a, b tabChoice) int { return strings.Compare(a.text, b.text) })
	switch choices = slices.Compact(choices); len(choices) {
	case 0:
		return terminal.Completion{Line: unchanged}
	case 1:
		return terminal.Completion{Line: head + spell(choices[0])}
	}
	shared := []rune(choices[0].text)
	texts := make([]string, len(choices))
	for i, c := range choices {
		n := 0
		for _, r := range c.text {
			if n == len(shared) || unicode.ToUpper(r) != unicode.ToUpper(shared[n]) {
				break
			}
			n++
		}
		shared, texts[i] = shared[:n], c.text
	}
	if len(shared) > len([]rune(typed)) {
		return terminal.Completion{Line: head + spell(tabChoice{text: string(shared), partial: true})}
	}
	return terminal.Completion{Line: unchanged, Choices: texts}
}

// spellChoice writes a choice as a word of a command line. A partial one keeps its quote open.
func spellChoice(c tabChoice) string {
	inName := len(c.text) > 2 && c.text[2] == '\'' && endsInArea(c.text[:2])
	needsQuotes := !inName && (strings.ContainsAny(c.text, blanks) || strings.IndexAny(c.text, `'"`) == 0)
	text, end := c.text, " "
	if needsQuotes {
		text, end = `"`+strings.ReplaceAll(text, `"`, `""`), `" `
	}
	if c.partial {
		return text
	}
	return text + end
}
