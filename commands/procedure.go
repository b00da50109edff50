package commands

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"sigma/logfile"
)

const maxNesting = 32

// procedure returns the innermost procedure being replayed, or nil.
func (s *Shell) procedure() *logfile.Procedure {
	if len(s.procedures) == 0 {
		return nil
	}
	return s.procedures[len(s.procedures)-1]
}

// replay runs the loop on the lines of p, until its END or its last line.
func (s *Shell) replay(ctx context.Context, p *logfile.Procedure) error {
	if len(s.procedures) == maxNesting {
		return fmt.Errorf("procedures nest more than %d deep; does one call itself?", maxNesting)
	}
	s.procedures = append(s.procedures, p)
	defer func() { s.procedures = s.procedures[:len(s.procedures)-1] }()

	err := s.loop(ctx)
	if _, located := errors.AsType[*logfile.Error](err); err == nil || located {
		return err
	}
	return p.Locate(err)
}

// replayCommand is readCommand in a procedure. The line is cut into words before
// anything is filled in, so an argument cannot add words, flags or commands.
func (s *Shell) replayCommand(ctx context.Context) (line string, words []word, err error) {
	line, err = s.procedure().Next(logfile.CommandPrompt)
	if err != nil {
		return "", nil, err
	}
	if words, err = s.splitCommand(line); err != nil {
		return "", nil, err
	}
	if s.isTSS(words) {
		if words[1].text, _, err = s.fillInOSLine(ctx, logfile.CommandPrompt, words[1].text); err != nil {
			return "", nil, err
		}
		line = words[0].text + " " + words[1].text
		s.showReplayed(logfile.CommandPrompt, line)
		return line, words, nil
	}
	changed := false
	for i, w := range words {
		text, _, err := s.fillIn(ctx, logfile.CommandPrompt, w.text)
		if err != nil {
			return "", nil, err
		}
		if text == w.text {
			continue
		}
		if i == 0 && !strings.HasPrefix(w.text, ".") {
			return "", nil, fmt.Errorf("%s stands where the command belongs; an argument can only be a value", w.text)
		}
		words[i] = word{text: text, literal: w.literal || text != "" && text[0] == '-' && w.text[0] != '-'}
		changed = true
	}
	if changed {
		line = joinWords(words)
	}
	s.showReplayed(logfile.CommandPrompt, line)
	return line, words, nil
}

// fillIn expands the placeholders in written, and tells whether the user was asked.
func (s *Shell) fillIn(ctx context.Context, prompt, written string) (text string, asked bool, err error) {
	text, err = s.procedure().Expand(written, s.asker(ctx, prompt, &asked))
	return text, asked, err
}

// asker returns the function that answers ${?}, and notes in asked that it did.
func (s *Shell) asker(ctx context.Context, prompt string, asked *bool) func() (string, error) {
	return func() (string, error) {
		*asked = true
		typed, err := s.askUser(ctx, prompt)
		if err == io.EOF {
			err = errors.New("${?} asks the user, but the input has ended")
		}
		return typed, err
	}
}

func (s *Shell) showReplayed(prompt, answer string) {
	if s.echoReplay {
		fmt.Fprintf(s.stdout, "%s%s\n", prompt, answer)
	}
}
