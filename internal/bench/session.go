package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A session is a running shell whose commands are timed one by one.
type session struct {
	process  *exec.Cmd
	folder   string
	in       io.WriteCloser
	out      *bufio.Reader
	messages bytes.Buffer
}

// endMark is listed after each command, since a piped shell shows no prompt.
const endMark = "the command has ended\n"

func (b *bench) startSession() *session {
	b.input("mark.txt", func(f *os.File) { must(f.WriteString(endMark)) })
	s := &session{process: exec.Command(b.binary), folder: b.inputs}
	s.process.Dir, s.process.Stderr = s.folder, &s.messages
	s.process.Env = append(os.Environ(), "SIGMA_HOME="+b.home, "SIGMA_SHARED="+filepath.Join(b.home, "shared"))
	s.in, s.out = must(s.process.StdinPipe()), bufio.NewReader(must(s.process.StdoutPipe()))
	check(s.process.Start())
	s.do("")
	return s
}

func (s *session) do(line string) outcome {
	var answer digest
	start := time.Now()
	must(fmt.Fprintf(s.in, "%s\nLIST mark.txt\n", line))
	for {
		reply, err := s.out.ReadBytes('\n')
		if err != nil {
			s.end()
			check(fmt.Errorf("the shell ended in %s: %s", line, &s.messages))
		}
		if string(reply) == endMark {
			return outcome{Time: time.Since(start), Answer: fmt.Sprintf("%d bytes with CRC %08x", answer.size, answer.crc)}
		}
		must(answer.Write(reply))
	}
}

func (s *session) end() {
	s.in.Close()
	_ = s.process.Wait() // do has reported any failure
}
