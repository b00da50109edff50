package commands

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"sigma/areas"
)

const maxComment = 4096

func commentCommand() command {
	return command{
		name: "COMMENT", shortest: "COM",
		summary: "put a note on stored files",
		help: `The note replaces any earlier one, and an empty note removes it. DDIRECTORY
shows it, and so does COMMENT with a file and no text. It stays with the file
through MOVE, EDIT and DELETE.`,
		examples: []string{"COMMENT SOSEKI.NEKO proofread to chapter 3", `COMMENT SOSEKI.* ""`},
		new:      func() action { return new(commentAction) },
	}
}

type commentAction struct {
	name  areas.Name
	words []string
}

func (a *commentAction) params() []param {
	return []param{
		{into: fileName(&a.name), operand: true, required: true, value: "FILE", help: "a stored file, or a pattern",
			prompt: "FILE:=", check: existsAsNamed},
		{into: texts(&a.words), operand: true, value: "TEXT", help: "the note", prompt: "COMMENT:="},
	}
}

func (a *commentAction) run(c *call) error {
	files, err := c.filesNamed(a.name)
	if err != nil {
		return err
	}
	if len(a.words) == 0 {
		for _, f := range files {
			if len(files) > 1 {
				fmt.Fprintf(c.stdout, "%s:", f)
			}
			fmt.Fprintln(c.stdout, f.Comment())
		}
		return nil
	}
	comment := strings.Trim(strings.Join(a.words, " "), blanks)
	switch {
	case len(comment) > maxComment:
		return fmt.Errorf("a comment has at most %d bytes", maxComment)
	case !utf8.ValidString(comment) || strings.ContainsFunc(comment, unicode.IsControl):
		return errors.New("a comment is one line of Unicode, without control characters")
	}
	return c.store.SetComment(c.ctx, comment, files...)
}
