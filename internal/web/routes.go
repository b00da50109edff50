package web

import (
	"context"
	"embed"
	"encoding/json"
	"net/http"
	"net/url"
	"path"
	"strings"

	"sigma/areas"
)

//go:embed page
var page embed.FS

var pageTypes = map[string]string{".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}

// ServeHTTP matches paths exactly: there are few, and none is cleaned or redirected.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	setPolicy(w.Header())
	err := s.screen(r)
	if err == nil {
		err = s.route(w, r)
	}
	if err != nil {
		s.refuse(w, err)
	}
}

func (s *Server) route(w http.ResponseWriter, r *http.Request) error {
	if r.URL.Path == "/api/v1/unlock" {
		if err := allowMethods(w, r, http.MethodPost); err != nil {
			return err
		}
		return s.unlock(w, r)
	}
	if err := allowMethods(w, r, http.MethodGet, http.MethodHead); err != nil {
		return err
	}
	switch r.URL.Path {
	case "/":
		return sendPage(w, "index.html", "text/html")
	case "/api/v1/corpus":
		return answer(s, w, r, s.describe, sendJSON)
	case "/api/v1/files":
		return answer(s, w, r, listFiles, sendJSON)
	case "/api/v1/kwic":
		return answer(s, w, r, kwicPage, sendJSON)
	case "/api/v1/passage":
		return answer(s, w, r, readPassage, sendJSON)
	case "/api/v1/kwic.csv":
		// A download keeps its lines for as long as the client takes.
		if !tryEnter(s.downloading) {
			return busy("downloads", maxDownloads)
		}
		defer leave(s.downloading)
		return answer(s, w, r, kwicDownload, sendCSV)
	}
	if mediaType, ok := pageTypes[path.Ext(r.URL.Path)]; ok && sendPage(w, r.URL.Path[1:], mediaType) == nil {
		return nil
	}
	return refusef(http.StatusNotFound, "not_found", "there is no such route")
}

func allowMethods(w http.ResponseWriter, r *http.Request, methods ...string) error {
	for _, method := range methods {
		if r.Method == method {
			return nil
		}
	}
	w.Header().Set("Allow", strings.Join(methods, ", "))
	return refusef(http.StatusMethodNotAllowed, "bad_method", "the method must be %s", methods[0])
}

// answer works out a result within the limits. It sends it only afterwards, so
// that a slow client keeps no search from running.
func answer[T any](s *Server, w http.ResponseWriter, r *http.Request,
	work func(context.Context, *catalog, url.Values) (T, error), send func(http.ResponseWriter, T)) error {
	values, err := parseQuery(r.URL.RawQuery)
	if err != nil {
		return err
	}
	if !tryEnter(s.admitted) {
		return busy("requests", maxAdmitted)
	}
	defer leave(s.admitted)
	var result T
	err = s.inTurn(r.Context(), s.running, func(ctx context.Context) error {
		c, err := s.catalogFor(ctx, r)
		if err == nil {
			result, err = work(ctx, c, values)
		}
		return err
	})
	if err == nil {
		send(w, result)
	}
	return err
}

// catalogFor returns the served files, if the sender of r may read them.
func (s *Server) catalogFor(ctx context.Context, r *http.Request) (*catalog, error) {
	if g := s.keys.grantFor(r); g != nil {
		c, err := g.library.current(ctx)
		if !areas.NeedsPassnumber(err) {
			return c, err
		}
		s.keys.grant.CompareAndSwap(g, nil) // the pass number has been changed
	}
	return s.public.current(ctx)
}

func sendPage(w http.ResponseWriter, name, mediaType string) error {
	data, err := page.ReadFile("page/" + name)
	if err == nil {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		w.Write(data) // it fails only if the client has gone
	}
	return err
}

func sendJSON[T any](w http.ResponseWriter, value T) { sendStatus(w, http.StatusOK, value) }

func sendStatus(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.WriteHeader(status)
	json.NewEncoder(w).Encode(value) // it fails only if the client has gone
}
