package web

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"sigma/areas"
	"sigma/charset"
)

func TestOnlyServedFilesAreReached(t *testing.T) {
	f := servedWorks(t)
	t.Chdir(t.TempDir())
	f.must(os.WriteFile("DISK", []byte("猫\n"), 0o666))
	database := filepath.Join(f.config.Home, "memo.db")
	before, err := os.ReadFile(database)
	f.must(err)
	for _, name := range []string{"PRIVATE", "DISK", "./DISK", "A.*", "W", "B.1", "-"} {
		f.expect(404, "/api/v1/passage?file="+url.QueryEscape(name))
	}
	for _, name := range []string{"DISK", "./DISK", "W", "-", "S.'*.A'"} {
		if _, err := New(t.Context(), Config{Areas: f.config, Patterns: []areas.Name{f.name(name)}}); err == nil {
			t.Errorf("%s can be served", name)
		}
	}
	f.kwic("q=猫&sort=R1")
	if after, _ := os.ReadFile(database); string(after) != string(before) {
		t.Error("the database has changed")
	}
}

func TestRefusals(t *testing.T) {
	f := servedWorks(t)
	for _, query := range []string{"", "q=a&file=PRIVATE", "q=a&width=201", "q=(&mode=regex", "q=a&sort=up", "q=a&where=colour%3Dred", "q=%1B", strings.Repeat("q=a&", 17)} {
		f.expect(400, "/api/v1/kwic?"+query)
	}
	f.expect(414, "/api/v1/kwic?q="+strings.Repeat("a", maxQueryBytes))
	f.expect(422, "/api/v1/kwic?q=a&start=10000")
	f.expect(404, "/page/")
	f.expect(405, "/api/v1/unlock")
	f.expect(403, "/", "Host", "other.test")
	f.expect(200, "/", "Host", "Corpus.test:443")
	f.expect(403, "/api/v1/corpus", "Sec-Fetch-Site", "cross-site")
	f.expect(200, "/", "Sec-Fetch-Site", "cross-site", "Sec-Fetch-Dest", "document")
	if response, _ := f.send("PUT", "/", ""); response.StatusCode != 405 || response.Header.Get("Content-Security-Policy") != contentPolicy {
		t.Error(response)
	}
	f.store("A.MANY", strings.Repeat("z\n", maxCSVLines+1), charset.UTF8)
	f.expect(422, "/api/v1/kwic.csv?q=z")

	for tryEnter(f.server.admitted) {
	}
	f.expect(503, "/api/v1/corpus")
}

func TestSearchesStop(t *testing.T) {
	f := newFixture(t)
	f.store("A.LONG", strings.Repeat("猫が猫を見た猫。\n", 400_000), charset.UTF8)
	f.serve("A.*")
	ask := func(ctx context.Context, want string) {
		w, start := httptest.NewRecorder(), time.Now()
		f.server.ServeHTTP(w, httptest.NewRequestWithContext(ctx, "GET", "http://localhost/api/v1/kwic?q=猫&sort=L1,R1", nil))
		if took := time.Since(start); w.Code != 503 || !strings.Contains(w.Body.String(), want) || took > 3*time.Second || len(f.server.running) > 0 {
			t.Errorf("after %v: %d %.200s", took, w.Code, w.Body)
		}
	}
	dropped, drop := context.WithCancel(t.Context())
	time.AfterFunc(100*time.Millisecond, drop)
	ask(dropped, "busy")
	f.server.config.TimeLimit = 100 * time.Millisecond
	ask(t.Context(), "timeout")
}

func TestPassnumber(t *testing.T) {
	f := newFixture(t)
	f.store("S.TEXT", "猫\n", charset.UTF8)
	f.must(f.owner.SetPassnumber(t.Context(), "right"))
	f.config.Passnumber = "right" // the owner's environment opens nothing for readers
	f.serve("S.*")
	unlock := func(passnumber string, status int) (token, cookie string) {
		t.Helper()
		response, body := f.send("POST", "/api/v1/unlock", fmt.Sprintf(`{"passnumber": %q}`, passnumber), "Content-Type", "application/json")
		var answer struct{ Token string }
		if json.Unmarshal([]byte(body), &answer) != nil || response.StatusCode != status {
			t.Fatal(response.Status, body)
		}
		cookie, _, _ = strings.Cut(response.Header.Get("Set-Cookie"), ";")
		return answer.Token, cookie
	}
	token, cookie := unlock("right", 200)
	for _, route := range []string{"corpus", "files", "kwic?q=猫", "kwic.csv?q=猫", "passage?file=S.TEXT"} {
		f.expect(200, "/api/v1/"+route, "Cookie", cookie)
		f.expect(200, "/api/v1/"+route, "Authorization", "Bearer "+token)
		f.expect(401, "/api/v1/"+route, "Authorization", "Bearer ")
		f.expect(401, "/api/v1/"+route)
	}
	f.must(f.owner.SetPassnumber(t.Context(), "new"))
	f.expect(401, "/api/v1/corpus", "Cookie", cookie)
	for range attemptsPerAddress {
		unlock("right", 403)
	}
	unlock("new", 429)
	if delay := f.server.keys.delay("127.0.0.1", time.Now().Add(attemptPeriod)); delay != 0 {
		t.Errorf("a minute later, the delay is %v", delay)
	}
}

func TestOwnerWritesUnderLoad(t *testing.T) {
	f := servedWorks(t)
	ctx, stop := context.WithTimeout(t.Context(), 20*time.Second)
	var readers sync.WaitGroup
	defer readers.Wait()
	defer stop()
	for range 8 {
		readers.Go(func() {
			for ctx.Err() == nil {
				w := httptest.NewRecorder()
				if f.server.ServeHTTP(w, httptest.NewRequest("GET", "http://localhost/api/v1/kwic?q=麒麟", nil)); w.Code != http.StatusOK {
					t.Error(w.Body)
					return
				}
			}
		})
	}
	for n := 1; n <= 5; n++ {
		f.store(fmt.Sprint("A.NEW", n), "麒麟\n", charset.UTF8)
		if total := f.kwic("q=麒麟").Total; total != n+1 || ctx.Err() != nil {
			t.Fatalf("after %d new files: %d hits, %v", n, total, ctx.Err())
		}
	}
}
