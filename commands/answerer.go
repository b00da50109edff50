package commands

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"sigma/internal/terminal"
)

// An answerer is the user: a keyboard, or a pipe that stands in for one.
// It reads as the text that the user gives to T and - as input files.
type answerer interface {
	io.Reader
	// answer returns the next line, or io.EOF.
	answer(ctx context.Context, prompt string) (string, error)
	// canRetry reports whether there is someone to correct a wrong answer.
	canRetry() bool
	close()
}

func (s *Shell) answerer() (answerer, error) {
	switch {
	case s.user != nil:
	case s.canEdit:
		editor, err := terminal.NewEditor()
		if err != nil {
			return nil, err
		}
		s.user = s.newKeyboard(editor)
	default:
		p := &pipe{Reader: bufio.NewReader(s.stdin), byHand: isTerminal(s.config.Stdin)}
		if s.echo {
			p.echo = s.stdout
		}
		s.user = p
	}
	return s.user, nil
}

// askUser gets a line from the user, even while a procedure runs.
func (s *Shell) askUser(ctx context.Context, prompt string) (string, error) {
	user, err := s.answerer()
	if err != nil {
		return "", err
	}
	// Nobody else should wait for a shell that sits at a prompt.
	s.store.Release()
	if err := s.stdout.Flush(); err != nil {
		return "", err
	}
	if ctx.Err() == nil {
		s.screen.Reset()
	}
	return user.answer(ctx, prompt)
}

// typedText is standard input, less what has been taken as answers.
type typedText struct{ s *Shell }

func (t typedText) Read(p []byte) (int, error) {
	if t.s.user != nil {
		return t.s.user.Read(p)
	}
	return t.s.stdin.Read(p)
}

type keyboard struct {
	shell   *Shell
	editor  *terminal.Editor
	history *terminal.History // nil if there is no home folder
	unread  strings.Reader
}

func (k *keyboard) canRetry() bool { return true }
func (k *keyboard) close()         { k.editor.Close() }

func (k *keyboard) answer(ctx context.Context, prompt string) (string, error) {
	k.unread.Reset("")
	return k.readLine(ctx, prompt)
}

// Read gives typed lines until Ctrl-D.
func (k *keyboard) Read(p []byte) (int, error) {
	if k.unread.Len() == 0 {
		k.shell.screen.Reset()
		line, err := k.editor.ReadLine(k.shell.lifetime, "")
		if err != nil {
			return 0, err
		}
		k.unread.Reset(line + "\n")
	}
	return k.unread.Read(p)
}

// maxAnswer stops a file that is no list of answers from filling the memory.
const maxAnswer = 16 << 20

// A pipe has an answer on each line. Lines end in LF, CRLF or CR.
type pipe struct {
	*bufio.Reader
	echo    io.Writer // gets each prompt with its answer, if not nil
	byHand  bool      // a terminal, but with no screen to edit on
	lines   int
	afterCR bool
}

func (p *pipe) canRetry() bool { return p.byHand }
func (p *pipe) close()         {}

func (p *pipe) answer(_ context.Context, prompt string) (string, error) {
	line, err := p.readLine()
	if err != nil {
		return "", err
	}
	if p.lines++; p.lines == 1 {
		line = strings.TrimPrefix(line, "\uFEFF")
	}
	if !utf8.ValidString(line) {
		return "", fmt.Errorf("line %d of the input is not UTF-8; only a procedure may be in another encoding", p.lines)
	}
	if p.echo != nil {
		fmt.Fprintf(p.echo, "%s%s\n", prompt, line)
	}
	return line, nil
}

func (p *pipe) readLine() (string, error) {
	var line []byte
	for len(line) < maxAnswer {
		// Waiting for what follows a CR would hang a program that waits for our reply.
		if err := p.skipLF(); err != nil {
			return "", err
		}
		b, err := p.ReadByte()
		switch {
		case err == io.EOF && len(line) > 0:
			return string(line), nil
		case err != nil:
			return "", err
		case b == '\n' || b == '\r':
			p.afterCR = b == '\r'
			return string(line), nil
		}
		line = append(line, b)
	}
	return "", errors.New("a line of the input is longer than 16 MB")
}

func (p *pipe) Read(b []byte) (int, error) {
	if err := p.skipLF(); err != nil {
		return 0, err
	}
	return p.Reader.Read(b)
}

// skipLF takes the second half of a CRLF whose first half ended the last line.
func (p *pipe) skipLF() error {
	if !p.afterCR {
		return nil
	}
	p.afterCR = false
	b, err := p.ReadByte()
	if err == nil && b != '\n' {
		return p.UnreadByte()
	}
	return err
}
