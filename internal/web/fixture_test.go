package web

import (
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/index"
)

// A fixture is an owner's store, and a server over some of it.
type fixture struct {
	testing.TB
	config areas.Config
	owner  *areas.Store
	server *Server
	url    string
}

func newFixture(t testing.TB) *fixture {
	f := &fixture{TB: t, config: areas.Config{Home: t.TempDir(), User: "ANNA"}}
	f.owner = areas.New(f.config)
	t.Cleanup(f.owner.Release)
	return f
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) name(s string) areas.Name {
	name, err := areas.ParseName(s)
	f.must(err)
	return name
}

func (f *fixture) store(name, text string, encoding *charset.Encoding, meta ...areas.Field) {
	f.Helper()
	data, _, err := encoding.AppendEncoded(nil, text, 0)
	f.must(err)
	batch := f.owner.NewBatch(f.Context())
	f.must(batch.AddImport(f.name(name), areas.Import{Original: strings.NewReader(string(data)), Encoding: charset.Guess{Encoding: encoding}, Meta: meta}))
	f.must(batch.Commit())
}

// storeWorks stores A.*, with an index, and a file that is not among them.
func (f *fixture) storeWorks() {
	var diary strings.Builder
	for day := range 900 {
		fmt.Fprintf(&diary, "第%d日、猫は%d歩あるいた。雨が降る。\n", day, day*37%101)
	}
	f.store("A.DIARY", diary.String()+"麒麟が来た。\n", charset.ShiftJIS, areas.Field{Name: "title", Value: "日記"}, areas.Field{Name: "author", Value: "甲野"})
	f.store("A.HILL", "峠に黒猫とネコ。\nit's -x <b>a.b</b>\n", charset.UTF8, areas.Field{Name: "author", Value: "乙川"})
	f.store("PRIVATE", "秘密の猫\n", charset.UTF8)
	shelf, err := f.owner.Shelf(f.name("A.*"))
	f.must(err)
	keeper := index.Keeper{Shelf: shelf, Buffer: index.DefaultBuffer}
	f.must(keeper.SetPatterns(f.Context(), func([]string) ([]string, error) { return []string{"A.*"}, nil }))
}

func (f *fixture) serve(pattern string) {
	f.owner.Release()
	var err error
	f.server, err = New(f.Context(), Config{Areas: f.config, Patterns: []areas.Name{f.name(pattern)}, Hosts: []string{"corpus.test"}, Log: log.New(f.Output(), "", 0)})
	f.must(err)
	f.Cleanup(f.server.Close)
	listening := httptest.NewServer(f.server)
	f.Cleanup(listening.Close)
	f.url = listening.URL
}

func servedWorks(t testing.TB) *fixture {
	f := newFixture(t)
	f.storeWorks()
	f.serve("A.*")
	return f
}

// send makes a request, with headers as names and values in turn.
func (f *fixture) send(method, path, body string, headers ...string) (*http.Response, string) {
	f.Helper()
	request, err := http.NewRequest(method, f.url+path, strings.NewReader(body))
	f.must(err)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	f.must(err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	f.must(err)
	return response, string(data)
}

func (f *fixture) expect(status int, path string, headers ...string) string {
	f.Helper()
	response, body := f.send("GET", path, "", headers...)
	if response.StatusCode != status {
		f.Fatalf("%.80s %q: %d %.200s, want %d", path, headers, response.StatusCode, body, status)
	}
	return body
}

func (f *fixture) get(path string, answer any) {
	f.Helper()
	f.must(json.Unmarshal([]byte(f.expect(200, "/api/v1/"+path)), answer))
}

func (f *fixture) kwic(query string) (a kwicAnswer) {
	f.Helper()
	f.get("kwic?"+query, &a)
	return a
}
