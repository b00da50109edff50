package web

import (
	"context"
	"net/http"
)

// The limits that docs/serve.md states.
const (
	maxQueryBytes   = 4096
	maxKeywords     = 16
	maxSortKeys     = 8
	maxWidth        = 200
	maxPageLines    = 500
	maxPageBytes    = 4 << 20
	maxWindow       = 10_000
	maxCSVLines     = 100_000
	maxHeldBytes    = 64 << 20
	maxPassageBytes = 32 << 10
	maxGroups       = 100
	maxFieldValues  = 1000
	maxAdmitted     = 256
	maxDownloads    = 2
)

type limits struct {
	QueryBytes   int     `json:"query_bytes"`
	Keywords     int     `json:"keywords"`
	Width        int     `json:"width"`
	Limit        int     `json:"limit"`
	Window       int     `json:"window"`
	CSVLines     int     `json:"csv_lines"`
	PassageBytes int     `json:"passage_bytes"`
	Seconds      float64 `json:"seconds"`
}

func (s *Server) limits() limits {
	return limits{maxQueryBytes, maxKeywords, maxWidth, maxPageLines, maxWindow, maxCSVLines, maxPassageBytes, s.config.TimeLimit.Seconds()}
}

func tryEnter(room chan struct{}) bool {
	select {
	case room <- struct{}{}:
		return true
	default:
		return false
	}
}

func leave(room chan struct{}) { <-room }

// inTurn waits for a place in the room and does the work, both within the time
// limit, and for no longer than the client stays.
func (s *Server) inTurn(ctx context.Context, room chan struct{}, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, s.config.TimeLimit)
	defer cancel()
	select {
	case room <- struct{}{}:
		defer leave(room)
	case <-ctx.Done():
		return refusef(http.StatusServiceUnavailable, "busy", "the server had no time for this request; try again")
	}
	err := work(ctx)
	switch {
	case err == nil || ctx.Err() == nil:
		return err
	case ctx.Err() == context.Canceled:
		return refusef(http.StatusServiceUnavailable, "busy", "the server is stopping")
	}
	return refusef(http.StatusServiceUnavailable, "timeout",
		"the request took more than the limit of %g seconds; try a rarer keyword or fewer files", s.config.TimeLimit.Seconds())
}
