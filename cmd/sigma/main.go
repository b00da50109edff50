// Sigma is a text database shell. Run "sigma help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"sigma/areas"
	"sigma/commands"
	"sigma/internal/terminal"
)

// grace is how long a stopped command has to tidy up. Only one that is stuck
// writing to a full pipe takes that long.
const grace = 2 * time.Second

func main() {
	widenPipes()
	delayFirstCollection()
	config := areas.ConfigFromEnv()
	config.Stdin, config.Stdout = os.Stdin, os.Stdout
	shell := commands.New(config, os.Stderr)

	// Only the shell changes the terminal's mode. In a pipeline it may be a pager's.
	restoreTerminal := func() {}
	if isCommand := func(arg string) bool { return !strings.HasPrefix(arg, "--") }; !slices.ContainsFunc(os.Args[1:], isCommand) {
		restoreTerminal = terminal.SaveMode(os.Stdin)
	}

	ctx, stop := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE)
	go func() {
		for sig := range signals {
			switch {
			case sig == syscall.SIGPIPE:
				// Caught so that the write fails instead, and the command tidies up.
			case sig == os.Interrupt && shell.Interrupt():
			default:
				stop()
				time.Sleep(grace)
				restoreTerminal()
				os.Exit(2)
			}
		}
	}()
	os.Exit(shell.Main(ctx, os.Args[1:]))
}
