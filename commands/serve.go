package commands

import (
	"errors"
	"fmt"
	"log"
	"net"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"sigma/areas"
	"sigma/internal/web"
)

const defaultListen = "127.0.0.1:8040"

func serveCommand() command {
	return command{
		name: "SERVE", shortest: "SER",
		summary: "let readers search stored files with a browser",
		help: `Starts a web concordancer and a JSON API over the stored files that fit the
patterns, prints its address, and runs until Ctrl-C. It only reads, and files
that are stored meanwhile show up. Only this machine can reach it, unless
--listen names another address. Readers of a protected area must give its pass
number. INDEX makes the searches quick.`,
		examples: []string{
			"SERVE SOSEKI.*",
			"SERVE S.AOZORA.* --listen 0.0.0.0:8040 --allow-host corpus.example.org",
		},
		new: func() action {
			return &serveAction{listen: defaultListen, seconds: int(web.DefaultTimeLimit.Seconds())}
		},
	}
}

type serveAction struct {
	patterns []areas.Name
	listen   string
	hosts    []string
	seconds  int
}

func (a *serveAction) params() []param {
	return []param{
		{into: fileNames(&a.patterns), operand: true, required: true, value: "PATTERN", help: "the stored files to publish", prompt: "FILE:="},
		{into: target{set: a.setListen}, flag: "listen", value: "ADDRESS", help: "HOST:PORT or PORT, where 0 is any free one; by default " + defaultListen},
		{into: texts(&a.hosts), flag: "allow-host", value: "NAME", help: "a host name by which readers reach the server"},
		{into: kwicNumber(&a.seconds, 1, 3600), flag: "time-limit", value: "SECONDS", help: "how long a request may take; by default 10"},
	}
}

// setListen keeps to loopback unless a host is spelled out.
func (a *serveAction) setListen(value string) error {
	host, port, err := net.SplitHostPort(value)
	if err != nil {
		host, port = "", value
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return fmt.Errorf("%q is no address such as %s", value, defaultListen)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	a.listen = net.JoinHostPort(host, port)
	return nil
}

func (a *serveAction) run(c *call) error {
	// A procedure may be somebody else's, and this would hand them one's files.
	if len(c.procedures) > 0 && !c.allowTSS {
		return errors.New("a procedure may start a server only under sigma --allow-tss")
	}
	host, _, _ := net.SplitHostPort(a.listen)
	server, err := web.New(c.ctx, web.Config{
		Areas: c.config, Patterns: a.patterns, Hosts: append(a.hosts, host),
		TimeLimit: time.Duration(a.seconds) * time.Second, Log: log.New(serverLog{c.Shell}, "", 0),
	})
	if err != nil {
		return err
	}
	defer server.Close()
	listener, err := net.Listen("tcp", a.listen)
	if err != nil {
		return fmt.Errorf("%w; --listen chooses another address", err)
	}
	defer listener.Close()
	fmt.Fprintf(c.stdout, "http://%s/\n", listener.Addr())
	if err := c.stdout.Flush(); err != nil {
		return err
	}
	if address, ok := listener.Addr().(*net.TCPAddr); ok && !address.IP.IsLoopback() {
		c.warn("warning: other machines can read these files, and the traffic is not encrypted")
	}
	c.warn("serving until Ctrl-C")
	c.store.Release()
	if os.Getenv("GOGC") == "" {
		// The heap is small and each search leaves garbage, so the collector would run all the time.
		defer debug.SetGCPercent(debug.SetGCPercent(300))
	}
	return server.Serve(c.ctx, listener)
}

// serverLog turns the server's reports, from any goroutine, into messages.
type serverLog struct{ shell *Shell }

func (l serverLog) Write(line []byte) (int, error) {
	l.shell.notify("%s", strings.TrimSuffix(string(line), "\n"))
	return len(line), nil
}
