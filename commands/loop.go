package commands

import (
	"context"
	"errors"
	"io"
	"strings"

	"sigma/logfile"
)

const openingPrompt = "SIGMA>"

// errEnd is how END, or the end of the input, leaves the loop.
var errEnd = errors.New("END")

// converse is the shell: dialogue after dialogue, until END at SIGMA>.
func (s *Shell) converse(ctx context.Context) error {
	user, err := s.answerer()
	if err != nil {
		return err
	}
	s.echoReplay = s.echo || user.canRetry()
	for {
		err := s.loop(ctx)
		if s.journal == nil {
			return err
		}
		// The finished commands are kept even if the last one was stopped.
		logErr := s.journal.Commit(context.WithoutCancel(ctx))
		s.journal.Close()
		s.journal = nil
		s.store.Release()
		if logErr != nil {
			s.report(errors.New("the LOG was not kept: " + logErr.Error()))
			if err == nil && !user.canRetry() {
				return errReported
			}
		}
		if err != nil {
			return err
		}
	}
}

// loop runs commands until END. They come from the innermost procedure, or else
// from the user. Only a user at a terminal goes on after an error.
func (s *Shell) loop(ctx context.Context) error {
	forgiving := s.procedure() == nil && s.user.canRetry()
	for ctx.Err() == nil {
		stepCtx, cancel := context.WithCancel(ctx)
		if forgiving {
			s.interrupt.Store(&cancel)
		}
		err := s.step(stepCtx)
		cancel()
		switch {
		case err == nil, err == errNothingFound:
		case err == errEnd:
			return nil
		case !forgiving, ctx.Err() != nil, isClosedPipe(err):
			return err
		case err != errLineDropped:
			s.report(err)
		}
	}
	return ctx.Err()
}

// errLineDropped is Ctrl-C at the command prompt, which needs no message.
var errLineDropped = errors.New("line dropped")

// step reads one command and runs it. Its lines reach the LOG if it succeeds.
func (s *Shell) step(ctx context.Context) error {
	line, words, err := s.readCommand(ctx)
	if err == io.EOF {
		line, words, err = "END", []word{{text: "END"}}, nil
	}
	if err != nil || len(words) == 0 {
		return err
	}
	c, err := s.newCall(ctx, words)
	if err != nil {
		return err
	}
	c.inShell = true

	_, ends := c.action.(*endAction)
	_, replays := c.action.(*runAction)
	if s.journal == nil && s.procedure() == nil && !ends {
		s.journal = s.store.NewJournal()
	}
	// A LOG gets the commands of a procedure, not the call, so that it does the
	// same thing whatever becomes of the procedure. ".L" would otherwise call itself.
	s.log.Truncate(0)
	if !replays && !(ends && s.procedure() != nil) {
		s.log.Add(logfile.CommandPrompt, line)
	}
	err = c.perform()
	if err == errEnd || err == nil || err == errNothingFound {
		if s.journal != nil && !replays && s.log.Len() > 0 {
			if logErr := s.journal.Append(s.log.Bytes()); logErr != nil {
				s.notify("the LOG lacks this command: %v", logErr)
			}
		}
	}
	return err
}

// readCommand returns the next command as the LOG should hold it, and in words.
func (s *Shell) readCommand(ctx context.Context) (line string, words []word, err error) {
	if s.procedure() != nil {
		return s.replayCommand(ctx)
	}
	prompt := logfile.CommandPrompt
	if s.journal == nil {
		prompt = openingPrompt
	}
	line, err = s.askUser(ctx, prompt)
	if errors.Is(err, context.Canceled) && s.user.canRetry() {
		return "", nil, errLineDropped
	}
	if err != nil || strings.HasPrefix(strings.TrimSpace(line), "#") {
		return "", nil, err
	}
	words, err = s.splitCommand(line)
	return line, words, err
}
