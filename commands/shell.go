// Package commands is the SIGMA shell: the table of commands, and the one loop
// that runs them from a terminal, a pipe, a procedure or the program's arguments.
//
// A command is a file with a function that returns its declaration (see command
// and param), and a line in commandTable. Its prompts, flags and HELP page all
// follow from that declaration.
package commands

import (
	"bufio"
	"context"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"sigma/areas"
	"sigma/internal/index"
	"sigma/internal/terminal"
	"sigma/logfile"
)

// A Shell is one run of the program.
type Shell struct {
	indexes map[areas.Shelf]*index.Index // as last opened

	commands []command
	config   areas.Config
	store    *areas.Store

	stdin    io.Reader
	stdout   *bufio.Writer
	stderr   io.Writer
	screen   *terminal.Screen
	stderrMu sync.Mutex // the store reports from any goroutine
	canEdit  bool       // standard input and standard error are terminals
	onScreen bool       // standard output is a terminal

	user       answerer // nil until an answer is needed
	echo       bool     // print each prompt of a pipe, with its answer
	procedures []*logfile.Procedure
	echoReplay bool // print each line of a procedure
	allowTSS   bool // procedures may run programs without asking

	log     logfile.Recorder // the running command's lines
	journal *areas.Journal   // the open dialogue's LOG; nil at SIGMA>

	lifetime context.Context // Main's, for reads of the keyboard that io.Reader gives none

	// interrupt stops the running command. It is nil except at a terminal's shell.
	interrupt atomic.Pointer[context.CancelFunc]
}

// New returns a Shell over the configured areas that reads config.Stdin, writes
// results to config.Stdout and messages to stderr. It does no I/O.
func New(config areas.Config, stderr io.Writer) *Shell {
	s := &Shell{commands: commandTable(), config: config, stdin: config.Stdin, stderr: stderr}
	stdout := s.attachScreen(config.Stdout, stderr)
	s.stdout = bufio.NewWriterSize(stdout, 64<<10)
	return s
}

// Main does what the program's arguments ask, and returns the exit status: 0
// when done, 1 when a search found nothing, 2 after an error. Call it once.
func (s *Shell) Main(ctx context.Context, args []string) int {
	s.lifetime = ctx
	defer context.AfterFunc(ctx, s.screen.Mute)()
	defer func() {
		// Deferred, so that even a panic leaves the terminal as it was.
		if s.user != nil {
			s.user.close()
		}
		s.screen.Reset()
	}()
	err := s.dispatch(ctx, args)
	if flushErr := s.stdout.Flush(); err == nil || err == errNothingFound && flushErr != nil {
		err = flushErr
	}
	return s.status(err)
}

// Interrupt stops the running command, as Ctrl-C does, and reports whether the
// Shell has a prompt to return to. If not, the caller should cancel Main's
// context. It may be called from any goroutine.
func (s *Shell) Interrupt() bool {
	cancel := s.interrupt.Load()
	if cancel != nil {
		s.screen.Mute()
		(*cancel)()
	}
	return cancel != nil
}

func (s *Shell) dispatch(ctx context.Context, args []string) error {
	for len(args) > 0 && (args[0] == "--echo" || args[0] == "--allow-tss") {
		s.echo = s.echo || args[0] == "--echo"
		s.allowTSS = s.allowTSS || args[0] == "--allow-tss"
		args = args[1:]
	}
	if len(args) > 0 && (args[0] == "--help" || args[0] == "-h") {
		args = append([]string{"help"}, args[1:]...)
	}
	if len(args) > 0 && strings.HasPrefix(args[0], "--") {
		return s.describe(args)
	}
	s.stdin = cancellable(ctx, s.stdin)
	if len(args) == 0 {
		s.openStore(true)
		s.startPaging()
		return s.converse(ctx)
	}

	words := make([]word, len(args))
	for i, arg := range args {
		words[i].text = arg
	}
	c, err := s.newCall(ctx, words)
	if err != nil {
		return err
	}
	_, replays := c.action.(*runAction)
	s.openStore(replays)
	return c.perform()
}

// openStore makes the store, which touches no database until a command needs one.
func (s *Shell) openStore(keepOverwritten bool) {
	config := s.config
	config.Stdin, config.Stdout = typedText{s}, s.stdout
	config.KeepOverwritten = keepOverwritten
	config.Waiting = func(database string) {
		s.notify("waiting for another sigma to finish with %s", database)
	}
	config.Damaged = func(err error) { s.notify("warning: %v", err) }
	config.Dropped = func(name string, size int64) {
		s.notify("the backup zone is full: dropped %s (%d bytes)", name, size)
	}
	if keepOverwritten { // the shell or a procedure; one command never prompts
		config.AskPassnumber = s.askPassnumber
	}
	s.store = areas.New(config)
}

// isTerminal reports whether a standard stream is a terminal.
func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && terminal.Is(f)
}
