package words

import (
	"context"

	"sigma/charset"
	"sigma/internal/records"
)

// An analyser turns batches of lines into passages. Each goroutine needs its own.
type analyser struct {
	passage   *Passage
	types     typeTable
	decoded   decodedLine
	undivided bool // see Job
	untyped   bool // see Job
	bare      bool // this passage gets no types
	japanese  bool // the passage has needed the dictionary
}

func (a *analyser) analyse(ctx context.Context, b *records.Batch, p *Passage) error {
	a.passage, a.japanese = p, false
	p.empty()
	ascii := isASCII(b.Bytes, b.Encoding)
	if a.bare = a.untyped && ascii && b.Encoding != charset.ISO2022JP; !a.bare {
		a.types.reset()
	}
	for _, span := range b.Records {
		if a.japanese && ctx.Err() != nil {
			return ctx.Err()
		}
		a.line(b.Bytes, span, b.Encoding, ascii)
	}
	if !a.bare {
		a.types.finish(p)
	}
	return nil
}

// line adds the words of one line. With ascii, all of text is known to be so.
func (a *analyser) line(text []byte, span records.Span, enc *charset.Encoding, ascii bool) {
	p := a.passage
	first := len(p.Tokens)
	if span.Shift == 0 && (ascii || isASCII(text[span.Start:span.End], enc)) {
		a.splitASCII(text[:span.End], span.Start)
	} else {
		a.decoded.read(text, span, enc)
		a.splitMixed(a.decoded.text)
		for i := first; i < len(p.Tokens); i++ {
			t := &p.Tokens[i]
			t.Start, t.End = a.decoded.places[t.Start].start, a.decoded.places[t.End-1].end
		}
	}
	if len(p.Tokens) > first {
		p.LineEnds = append(p.LineEnds, int32(len(p.Tokens)))
	}
}

func isASCII(text []byte, enc *charset.Encoding) bool {
	wide := enc != charset.UTF8 && enc.BOM() != nil // UTF-16
	return !wide && charset.Plain(text) == len(text)
}

// add makes text[start:end] a token. It returns its type if that is a new one.
func (a *analyser) add(text []byte, start, end int, sense int32) *Type {
	p := a.passage
	if a.bare {
		p.Tokens = append(p.Tokens, Token{0, int32(start), int32(end)})
		return nil
	}
	number, isNew := a.types.number(text[start:end], sense)
	p.Tokens = append(p.Tokens, Token{number, int32(start), int32(end)})
	if !isNew {
		return nil
	}
	p.Types = append(p.Types, Type{})
	return &p.Types[number]
}
