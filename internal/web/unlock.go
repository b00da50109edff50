package web

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/json"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"sigma/areas"
)

// So many wrong pass numbers are tried in any attemptPeriod.
const (
	attemptsPerAddress = 5
	attemptsInAll      = 30
	attemptPeriod      = time.Minute
)

// A grant is the library that a right pass number has opened, and the token of its readers.
type grant struct {
	library *library
	token   string
}

type failure struct {
	address string
	at      time.Time
}

// A keyring knows who may read a protected area.
type keyring struct {
	cookie string // its name, which sets apart the servers on one host
	grant  atomic.Pointer[grant]

	// Attempts take turns, since deriving a key is costly on purpose.
	turn     chan struct{}
	failures []failure // oldest first; used only in one's turn
}

func newKeyring() keyring {
	return keyring{cookie: "sigma-" + rand.Text()[:8], turn: make(chan struct{}, 1)}
}

// grantFor returns the grant whose token the request has, or nil.
func (k *keyring) grantFor(r *http.Request) *grant {
	g := k.grant.Load()
	if g == nil {
		return nil
	}
	token, ok := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer ")
	if cookie, err := r.Cookie(k.cookie); !ok && err == nil {
		token = cookie.Value
	}
	if subtle.ConstantTimeCompare([]byte(token), []byte(g.token)) != 1 {
		return nil
	}
	return g
}

// delay returns how long an address has to wait for its next attempt.
func (k *keyring) delay(address string, now time.Time) time.Duration {
	k.failures = slices.DeleteFunc(k.failures, func(f failure) bool { return now.Sub(f.at) >= attemptPeriod })
	own := slices.DeleteFunc(slices.Clone(k.failures), func(f failure) bool { return f.address != address })
	switch {
	case len(own) >= attemptsPerAddress:
		return attemptPeriod - now.Sub(own[0].at)
	case len(k.failures) >= attemptsInAll:
		return attemptPeriod - now.Sub(k.failures[0].at)
	}
	return 0
}

func (s *Server) unlock(w http.ResponseWriter, r *http.Request) error {
	if !tryEnter(s.admitted) {
		return busy("requests", maxAdmitted)
	}
	defer leave(s.admitted)
	passnumber, err := readPassnumber(w, r)
	if err != nil {
		return err
	}
	var token string
	err = s.inTurn(r.Context(), s.keys.turn, func(ctx context.Context) error {
		address := hostName(r.RemoteAddr)
		if delay := s.keys.delay(address, time.Now()); delay > 0 {
			seconds := int(delay.Seconds()) + 1
			w.Header().Set("Retry-After", strconv.Itoa(seconds))
			return refusef(http.StatusTooManyRequests, "too_many_attempts", "too many wrong pass numbers; try again in %d seconds", seconds)
		}
		var err error
		if token, err = s.open(ctx, passnumber); areas.NeedsPassnumber(err) {
			s.keys.failures = append(s.keys.failures, failure{address, time.Now()})
			return refusef(http.StatusForbidden, "wrong_passnumber", "the pass number is wrong")
		}
		return err
	})
	if err != nil {
		return err
	}
	http.SetCookie(w, &http.Cookie{
		Name: s.keys.cookie, Value: token, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode,
		Secure: r.Header.Get("X-Forwarded-Proto") == "https",
	})
	sendJSON(w, map[string]string{"token": token})
	return nil
}

// readPassnumber insists on JSON, which no form on another site can send.
func readPassnumber(w http.ResponseWriter, r *http.Request) (string, error) {
	var body struct{ Passnumber string }
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	if mediaType != "application/json" || json.NewDecoder(http.MaxBytesReader(w, r.Body, maxQueryBytes)).Decode(&body) != nil || body.Passnumber == "" {
		return "", badRequest(`send {"passnumber": "..."} as application/json, in at most %d bytes`, maxQueryBytes)
	}
	return body.Passnumber, nil
}

// open returns the token for a pass number, which is "" if none is needed.
func (s *Server) open(ctx context.Context, passnumber string) (token string, err error) {
	if _, err := s.public.current(ctx); !areas.NeedsPassnumber(err) {
		return "", err
	}
	opened := s.newLibrary(passnumber)
	defer opened.store.Release()
	if _, err := opened.current(ctx); err != nil {
		return "", err
	}
	// Readers share one library, and with it the index in memory.
	if g := s.keys.grant.Load(); g != nil {
		if _, err := g.library.current(ctx); !areas.NeedsPassnumber(err) {
			return g.token, err
		}
	}
	g := &grant{opened, rand.Text()}
	s.keys.grant.Store(g)
	return g.token, nil
}
