package markup

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// A teiReader follows the elements of a TEI document.
type teiReader struct {
	out    lineWriter
	header teiHeader
	open   []element
	texts  int  // open <text> elements
	hidden int  // open elements whose content is not read
	seen   bool // there has been a <text>
}

type element struct {
	name   string
	layout layout
	chosen bool // a child of this <choice> or <app> has been read
}

func readTEI(w io.Writer, in *decoder) ([]Field, error) {
	parser, input := newXMLParser(in)
	t := teiReader{out: lineWriter{w: bufio.NewWriterSize(w, chunkSize)}}
	for {
		input.token = 0
		token, err := parser.Token()
		if err == io.EOF {
			break
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = t.start(token)
		case xml.EndElement:
			t.end()
		case xml.CharData:
			if t.texts == 0 {
				t.header.text(token)
			} else if t.hidden == 0 && !(holdsOnlyElements(t.parent()) && len(bytes.TrimSpace(token)) == 0) {
				t.out.text(token)
			}
		case xml.Directive:
			input.declare(token)
		}
		if t.out.err != nil {
			return nil, t.out.err
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, fmt.Errorf("line %d: malformed XML: %s", syntax.Line, syntax.Msg)
		}
		if err != nil {
			line, _ := parser.InputPos()
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if !t.seen {
		line, _ := parser.InputPos()
		return nil, fmt.Errorf("line %d: the file ends without a TEI <text> element", line)
	}
	return t.header.meta, t.out.w.Flush()
}

func (t *teiReader) parent() string {
	if len(t.open) == 0 {
		return ""
	}
	return t.open[len(t.open)-1].name
}

func (t *teiReader) start(tag xml.StartElement) error {
	if len(t.open) == maxDepth {
		return fmt.Errorf("XML is nested more than %d elements deep", maxDepth)
	}
	e := element{name: tag.Name.Local, layout: layoutOf(tag.Name.Local)}
	if parent := t.parent(); parent == "choice" || parent == "app" {
		p := &t.open[len(t.open)-1]
		if p.chosen {
			e.layout = hidden
		}
		p.chosen = p.chosen || e.layout != hidden
	}
	if e.name == "text" {
		t.texts++
		t.seen = true
	} else if t.texts == 0 {
		t.header.start(tag, t.parent(), len(t.open))
	}
	if e.layout != hidden && attribute(tag, "break") == "no" {
		e.layout = joint
	}
	if e.layout == hidden {
		t.hidden++
	}
	t.open = append(t.open, e)
	t.separate(e.layout)
	return nil
}

func (t *teiReader) end() {
	e := t.open[len(t.open)-1]
	t.open = t.open[:len(t.open)-1]
	t.separate(e.layout)
	if e.layout == hidden {
		t.hidden--
	}
	if e.name == "text" {
		t.texts--
	} else if t.texts == 0 {
		t.header.end(len(t.open))
	}
}

func (t *teiReader) separate(l layout) {
	if t.texts == 0 || t.hidden > 0 {
		return
	}
	switch l {
	case block:
		t.out.endLine()
	case gap:
		t.out.space = true
	case joint:
		t.out.space, t.out.joined = false, true
	}
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
