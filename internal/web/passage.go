package web

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"

	"sigma/charset"
)

const (
	defaultPassageBytes = 4096
	leastPassageBytes   = 16 // room for any character, so that paging gets on
	syncBytes           = 16 << 10
)

type passageAnswer struct {
	fileInfo
	Start  int64  `json:"start"`
	End    int64  `json:"end"`
	Before string `json:"before"`
	Text   string `json:"text"`
}

func readPassage(ctx context.Context, c *catalog, values url.Values) (*passageAnswer, error) {
	p := newParams(values)
	name := p.text("file", "")
	if name == "" {
		return nil, cmp.Or(p.err, badRequest("give a file"))
	}
	number, served := c.byName()[name]
	if !served {
		return nil, refusef(http.StatusNotFound, "not_found", "no served file has that name")
	}
	f := c.files[number]
	start, middle, end := passageBounds(p, f.Size())
	if err := p.finish(); err != nil {
		return nil, err
	}
	r, err := f.Open(ctx)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	t := &storedText{r: r, size: f.Size(), encoding: charset.UTF8}
	if guess, ok := f.Encoding(); ok {
		t.encoding = guess.Encoding
	}
	first, hit, last := t.boundary(start), t.boundary(middle), t.boundary(end)
	a := &passageAnswer{infoOf(f), first.offset, last.offset, t.between(first, hit), t.between(hit, last)}
	return a, t.err
}

// passageBounds returns where the passage starts, where its hit is, and where it ends.
func passageBounds(p *params, fileSize int64) (start, middle, end int64) {
	size := p.number("size", defaultPassageBytes, leastPassageBytes, maxPassageBytes)
	offset, from, to := p.number("offset", -1, 0, fileSize), p.number("from", -1, 0, fileSize), p.number("to", -1, 0, fileSize)
	if offset >= 0 && max(from, to) >= 0 || min(from, to) >= 0 {
		p.fail("give only one of offset, from and to")
	}
	switch {
	case offset >= 0:
		return max(offset-size/2, 0), offset, min(offset+size/2, fileSize)
	case to >= 0:
		start = max(to-size, 0)
		return start, start, to
	}
	start = max(from, 0)
	return start, start, min(start+size, fileSize)
}

// A storedText is read between characters. Its first error is kept.
type storedText struct {
	r        io.ReaderAt
	size     int64
	encoding *charset.Encoding
	known    boundary // the last one found
	err      error
}

type boundary struct {
	offset int64
	shift  charset.Shift
}

func (t *storedText) read(from, to int64) []byte {
	data := make([]byte, max(to-from, 0))
	if t.err == nil && len(data) > 0 {
		if n, err := t.r.ReadAt(data, from); n < len(data) {
			t.err = err
		}
	}
	return data
}

// boundary returns the last one that is not after at. Calls must go forwards.
func (t *storedText) boundary(at int64) boundary {
	if at == t.size {
		return boundary{offset: at}
	}
	b := t.known
	if near := t.resumption(at); near > b.offset {
		b = boundary{offset: near}
	}
	for end := int64(-1); end < at && t.err == nil; {
		end = min(b.offset+syncBytes, at)
		// A little more is read, so that no character at the end seems cut short.
		n, shift := t.encoding.Sync(t.read(b.offset, min(end+leastPassageBytes, t.size)), b.shift, int(end-b.offset))
		b = boundary{b.offset + int64(n), shift}
	}
	t.known = b
	return b
}

// resumption returns a place before at from which decoding comes out right, or 0.
func (t *storedText) resumption(at int64) int64 {
	switch t.encoding {
	case charset.UTF8, charset.UTF16LE, charset.UTF16BE:
		return max(at-8, 0) &^ 1
	case charset.ISO2022JP:
		return 0 // a shift can outlast a line
	}
	from := max(at-syncBytes, 0)
	if i := bytes.LastIndexByte(t.read(from, at), '\n'); i >= 0 {
		return from + int64(i) + 1
	}
	return 0
}

func (t *storedText) between(from, to boundary) string {
	text, _, _ := t.encoding.AppendUTF8(nil, t.read(from.offset, to.offset), from.shift)
	if from.offset == 0 {
		return strings.TrimPrefix(string(text), "\uFEFF")
	}
	return string(text)
}
