package areas

import (
	"maps"
	"strings"
	"testing"

	"sigma/charset"
)

func TestOriginalOutlivesItsName(t *testing.T) {
	x := newFixture(t)
	b := x.NewBatch(x.ctx)
	x.must(b.AddImport(x.name("A"), Import{
		Source:   Source{Extension: ".xml", Markup: "tei"},
		Original: strings.NewReader("<p>text</p>"), Encoding: charset.Guess{Encoding: charset.EUCJP},
		Reading: strings.NewReader("text"), Meta: []Field{{"title", "T"}},
	}))
	x.must(b.Commit())
	x.must(x.Copy(x.ctx, x.find("A"), x.name("S.A")))
	x.write("HITS", "", x.find("A").Original())
	if x.Delete(x.ctx, x.find("A").Original()) == nil {
		t.Error("an original was deleted")
	}
	x.must(x.Delete(x.ctx, x.find("A")))
	x.must(x.Delete(x.ctx, x.find("B")))
	_, _, err := x.Purge(x.ctx)
	x.must(err)
	x.must(x.SetPassnumber(x.ctx, "1234"))
	pins, err := x.find("HITS").Pins(x.ctx)
	x.must(err)
	for _, f := range []File{pins[0], x.find("S.A").Original()} {
		guess, _ := f.Encoding()
		if x.content(f) != "<p>text</p>" || guess.Encoding != charset.EUCJP || f.Extension() != ".xml" || maps.Collect(f.Meta())["title"] != "T" {
			t.Errorf("%s: %q, %v, %v", f, x.content(f), guess, f.Source())
		}
	}
	x.holds("S.A", "text")
}
