package markup

import (
	"encoding/xml"
	"strings"
	"unicode/utf8"
)

// A teiHeader gathers metadata from the elements outside <text>.
type teiHeader struct {
	meta  []Field
	field string // the name of the field being read, or ""
	depth int    // of its element
	skip  int    // depth of an element within it that is left out, or 0
	value []byte
	done  bool // the first <titleStmt> is over; later ones are of sources or parts
	stmt  int  // its depth
}

func (h *teiHeader) start(tag xml.StartElement, parent string, depth int) {
	name := tag.Name.Local
	switch {
	case h.done:
	case h.field != "":
		switch name {
		case "idno", "note", "affiliation", "email":
			if h.skip == 0 {
				h.skip = depth
			}
		case "forename", "surname", "nameLink", "lb":
			if last, _ := utf8.DecodeLastRune(h.value); !isUnspaced(last) {
				h.text([]byte(" "))
			}
		}
	case name == "titleStmt":
		h.stmt = depth
	case parent == "titleStmt":
		h.field, h.depth, h.value = h.fieldOf(tag), depth, h.value[:0]
	}
}

func (h *teiHeader) fieldOf(tag xml.StartElement) string {
	switch tag.Name.Local {
	case "author":
		return "author"
	case "editor":
		if attribute(tag, "role") == "translator" {
			return "translator"
		}
		return "editor"
	case "title":
		if strings.HasPrefix(attribute(tag, "type"), "sub") {
			return "subtitle"
		}
		for _, f := range h.meta {
			if f.Name == "title" {
				return ""
			}
		}
		return "title"
	}
	return ""
}

func (h *teiHeader) text(text []byte) {
	if h.field != "" && h.skip == 0 && len(h.value) < maxField {
		h.value = append(h.value, text[:min(len(text), maxField)]...)
	}
}

func (h *teiHeader) end(depth int) {
	switch {
	case h.field != "" && depth == h.skip:
		h.skip = 0
	case h.field != "" && depth == h.depth:
		value := strings.Join(strings.Fields(strings.ToValidUTF8(string(h.value), "")), " ")
		h.meta, h.field = addField(h.meta, h.field, value), ""
	case depth == h.stmt:
		h.done = true
	}
}
