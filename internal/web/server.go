// Package web is the read-only concordancer behind SERVE: an embedded page, and
// the JSON API that docs/serve.md specifies.
//
// Files are reached only through a catalog of the served names. No part of a
// request is ever parsed as a file name, and nothing here writes to a disk.
package web

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"net"
	"net/http"
	"runtime"
	"time"

	"sigma/areas"
)

// DefaultTimeLimit is how long a request may take unless Config says otherwise.
const DefaultTimeLimit = 10 * time.Second

const (
	// yieldPeriod is about the longest that a writer waits for one transaction.
	yieldPeriod = 100 * time.Millisecond
	// sendTime is how long a client has to take an answer.
	sendTime = time.Minute
	// drainTime fits within the time that the program gives a stopped command.
	drainTime = time.Second
)

// Config says what is served, and to whom.
type Config struct {
	Areas     areas.Config // only the folders and the user count: readers bring the pass number
	Patterns  []areas.Name // in the MEMO or SIGMA area
	Hosts     []string     // accepted in the Host header, besides the server's own address
	TimeLimit time.Duration
	Log       *log.Logger // for what readers are not told
}

// A Server answers requests. It must be closed.
type Server struct {
	config Config
	public *library // has no pass number
	keys   keyring

	// Each of these holds a token for a request that is in that state.
	admitted, running, downloading chan struct{}

	stop context.CancelFunc
}

// New returns a Server, unless a pattern is not stored or fits no file.
func New(ctx context.Context, config Config) (*Server, error) {
	config.TimeLimit = cmp.Or(config.TimeLimit, DefaultTimeLimit)
	config.Log = cmp.Or(config.Log, log.Default())
	s := &Server{
		config:      config,
		keys:        newKeyring(),
		admitted:    make(chan struct{}, maxAdmitted),
		running:     make(chan struct{}, max(4, 2*runtime.GOMAXPROCS(0))),
		downloading: make(chan struct{}, maxDownloads),
	}
	s.public = s.newLibrary("")
	defer s.public.store.Release()
	for _, pattern := range config.Patterns {
		_, files, err := s.public.list(ctx, pattern)
		switch {
		case areas.NeedsPassnumber(err):
		case err != nil:
			return nil, err
		case len(files) == 0:
			return nil, fmt.Errorf("%s: no stored file fits; IMPORT stores files from the disk", pattern)
		}
	}
	ctx, s.stop = context.WithCancel(ctx)
	go s.yieldToWriters(ctx)
	return s, nil
}

// Close gives back the databases.
func (s *Server) Close() {
	s.stop()
	s.public.store.Release()
	if g := s.keys.grant.Load(); g != nil {
		g.library.store.Release()
	}
}

// yieldToWriters goes by the clock, so that all the servers of a database let
// go of it at the same moment.
func (s *Server) yieldToWriters(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Until(time.Now().Truncate(yieldPeriod).Add(yieldPeriod))):
		}
		if g := s.keys.grant.Load(); g != nil {
			go g.library.store.YieldToWriters()
		}
		s.public.store.YieldToWriters()
	}
}

// Serve answers on the listener until ctx ends, which stops the searches too.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	server := &http.Server{
		Handler:        s,
		BaseContext:    func(net.Listener) context.Context { return ctx },
		ErrorLog:       s.config.Log,
		MaxHeaderBytes: 32 << 10,
		ReadTimeout:    10 * time.Second,
		WriteTimeout:   s.config.TimeLimit + sendTime,
		IdleTimeout:    time.Minute,
	}
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err := <-ended:
		return errors.Join(err, server.Close())
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	if server.Shutdown(drain) != nil {
		return server.Close()
	}
	return nil
}
