package commands

import "strings"

// splitCommand is splitWords, except that a verbatim command gets the rest of
// its line as one word, with its dashes, blanks and stray quotes.
func (s *Shell) splitCommand(line string) ([]word, error) {
	name := strings.Trim(line, blanks)
	end := strings.IndexAny(name, blanks)
	if end < 0 {
		return splitWords(line)
	}
	name, rest := name[:end], strings.TrimLeft(name[end:], blanks)
	cmd, err := s.findCommand(name)
	if err != nil || !cmd.verbatim {
		return splitWords(line)
	}
	value := word{text: rest, literal: rest != "--help" && !isEchoSetting(rest)}
	// The quotes of a TSS line belong to the operating system's shell.
	if words, err := splitWords(rest); cmd.name != "TSS" && err == nil && len(words) == 1 && words[0].literal {
		value = words[0]
	}
	return []word{{text: name}, value}, nil
}

// isTSS reports whether the words are a TSS command with its line.
func (s *Shell) isTSS(words []word) bool {
	if len(words) != 2 {
		return false
	}
	cmd, err := s.findCommand(words[0].text)
	return err == nil && cmd.name == "TSS"
}
