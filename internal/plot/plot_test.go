package plot

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"sigma/internal/terminal"
)

func TestParts(t *testing.T) {
	var s Strip
	for _, offset := range []int64{0, 249, 250, 999, 1000} {
		s.Add(offset, 1000)
	}
	if got := s.Parts(4); !slices.Equal(got, []int{2, 1, 0, 2}) {
		t.Errorf("got %v", got)
	}
}

func TestLongLabelsKeepTheirEnds(t *testing.T) {
	got := fit(strings.Repeat("長い題", 20)+"下巻", 28)
	if terminal.Width(got) > 28 || !strings.HasPrefix(got, "長い題") || !strings.HasSuffix(got, "下巻") {
		t.Errorf("got %q", got)
	}
}

func TestSVGShowsLabelsAsText(t *testing.T) {
	const label = `<b>"猫" & co</b>`
	for _, svg := range []string{
		SVGStrips(label+"\x00\xff", []*Strip{{Label: label}}),
		SVGBars(label+"\x00\xff", []Bar{{Label: label}}),
	} {
		var picture struct {
			Texts []string `xml:"text"`
		}
		if err := xml.Unmarshal([]byte(svg), &picture); err != nil || !slices.Contains(picture.Texts, label) || strings.Contains(svg, "NaN") {
			t.Errorf("%v in\n%s", err, svg)
		}
	}
}
