package web

import (
	"encoding/json"
	"fmt"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
)

func TestCorpusAndGroups(t *testing.T) {
	f := servedWorks(t)
	var corpus corpusAnswer
	if f.get("corpus", &corpus); corpus.Files != 2 || len(corpus.Fields) != 2 || corpus.Fields[1].Distinct != 2 {
		t.Errorf("%+v", corpus)
	}
	var files filesAnswer
	if f.get("files?where=author%3D乙川", &files); files.Total != 1 || files.Files[0].File != "A.HILL" {
		t.Errorf("%+v", files)
	}
	if a := f.kwic("q=猫&by=author"); a.Total != 901 || a.Files != 2 || !slices.Equal(a.Groups, []group{{"甲野", "甲野", 900}, {"乙川", "乙川", 1}}) {
		t.Error(a.Total, a.Files, a.Groups)
	}
	if body := f.expect(200, "/api/v1/kwic?q=秘密"); !strings.Contains(body, `"total":0`) || strings.Contains(body, "null") {
		t.Error(body)
	}
}

func TestPagesJoinUp(t *testing.T) {
	f := servedWorks(t)
	for _, order := range []string{"", "match", "right", "left"} {
		var paged []kwicLine
		for start := 0; start < 490; start += 70 {
			paged = append(paged, f.kwic(fmt.Sprintf("q=猫&sort=%s&limit=70&start=%d", order, start)).Lines...)
		}
		if !slices.Equal(paged, f.kwic("q=猫&limit=490&sort="+order).Lines) {
			t.Errorf("sorted by %q, the pages differ from the whole", order)
		}
	}
}

func TestPassagesCoverTheText(t *testing.T) {
	f := newFixture(t)
	text := strings.Repeat("表示ソa能力ーー", 3000) + "麒麟\n" + strings.Repeat("雨。b\n", 500)
	encodings := []*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP, charset.UTF16LE}
	for i, encoding := range encodings {
		f.store(fmt.Sprint("A.", i), text, encoding)
	}
	f.serve("A.*")
	hits := f.kwic("q=麒麟").Lines
	if len(hits) != len(encodings) {
		t.Fatal(hits)
	}
	for i, hit := range hits {
		read := func(place string, offset int64) (p passageAnswer) {
			f.get(fmt.Sprintf("passage?size=1001&file=%s&%s=%d", hit.File, place, offset), &p)
			return p
		}
		around := read("offset", hit.Offset)
		all := around.Before + around.Text
		for p := around; p.Start > 0; all = p.Text + all {
			p = read("to", p.Start)
		}
		for p := around; p.End < p.Bytes; all += p.Text {
			p = read("from", p.End)
		}
		if all != text || !strings.HasPrefix(around.Text, "麒麟") {
			t.Errorf("%s: %d bytes of %d, and the hit is %.2s", encodings[i].Name(), len(all), len(text), around.Text)
		}
	}
}

func FuzzQuery(f *testing.F) {
	site := servedWorks(f)
	for _, seed := range []string{"q=猫&sort=left,match&start=3&width=0", "q=a.%2B&mode=regex&fold=all", "q=猫&where=author~甲&by=title", "file=A.DIARY&offset=7&size=16", "file=A.HILL&to=1", "q=%00;%"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, query string) {
		for _, route := range []string{"kwic", "kwic.csv", "passage", "files", "corpus"} {
			r, w := httptest.NewRequest("GET", "http://localhost/api/v1/"+route, nil), httptest.NewRecorder()
			r.URL.RawQuery = query
			site.server.ServeHTTP(w, r)
			isCSV := route == "kwic.csv" && w.Code == 200
			if w.Code == 500 || !isCSV && !json.Valid(w.Body.Bytes()) || strings.Contains(w.Body.String(), "秘密の猫") && !strings.Contains(query, "秘密") {
				t.Errorf("%s: %d %s", route, w.Code, w.Body)
			}
		}
	})
}
