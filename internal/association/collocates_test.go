package association

import (
	"io"
	"strings"
	"testing"

	"sigma/internal/source"
	"sigma/internal/words"
)

// The text is repeated over several passages, so that the workers' counts must be added up.
func TestCollocates(t *testing.T) {
	const times = 20_000
	text := strings.Repeat("a cat, saw a dog\nthe Cat and the cat\nran the dog home\n", times)
	corpus := words.Corpus{Texts: []source.Text{{Size: -1, Stream: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(text)), nil
	}}}}
	c, err := Collocates(t.Context(), corpus, words.NewSelector(words.Selection{Stop: []string{"saw"}}), "cat", 2)
	if err != nil {
		t.Fatal(err)
	}
	if c.Nodes != 2*times || c.Words["saw"] != nil {
		t.Errorf("%d nodes, and the stopped word has %v", c.Nodes, c.Words["saw"])
	}
	if got, want := *c.Words["a"], (Word{Total: 2 * times, Inside: 2 * times, Left: times, Right: times}); got != want {
		t.Errorf("a: got %+v, want %+v", got, want)
	}
	if got, want := c.Contrast(c.Words["the"]), (Contrast{times, 5 * times, 2 * times, 7 * times}); got != want {
		t.Errorf("the: got %+v, want %+v", got, want)
	}
	if ran := c.Words["ran"]; ran.Inside != 0 {
		t.Errorf("a window crossed a line end: %+v", ran)
	}
}
