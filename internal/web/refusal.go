package web

import (
	"errors"
	"fmt"
	"net/http"

	"sigma/areas"
)

// A refusal is an error that is fit to be shown to a reader.
type refusal struct {
	status  int
	Code    string `json:"code"`
	Message string `json:"message"`
}

func (r *refusal) Error() string { return r.Message }

func refusef(status int, code, format string, args ...any) *refusal {
	return &refusal{status, code, fmt.Sprintf(format, args...)}
}

func badRequest(format string, args ...any) error {
	return refusef(http.StatusBadRequest, "bad_request", format, args...)
}

func tooLarge(format string, args ...any) error {
	return refusef(http.StatusUnprocessableEntity, "result_too_large", format, args...)
}

func busy(what string, limit int) error {
	return refusef(http.StatusServiceUnavailable, "busy", "the server is at its limit of %d %s at once; try again", limit, what)
}

// refuse sends an error. One that is no refusal may name paths, so it only goes to the log.
func (s *Server) refuse(w http.ResponseWriter, err error) {
	r, ok := errors.AsType[*refusal](err)
	switch {
	case ok:
	case areas.NeedsPassnumber(err):
		r = refusef(http.StatusUnauthorized, "locked", "this corpus needs its pass number")
		w.Header().Set("WWW-Authenticate", "Bearer")
	default:
		s.config.Log.Print(err)
		r = refusef(http.StatusInternalServerError, "internal", "the corpus could not be read; the server's log has the reason")
	}
	if r.Code == "busy" {
		w.Header().Set("Retry-After", "1")
	}
	sendStatus(w, r.status, map[string]*refusal{"error": r})
}
