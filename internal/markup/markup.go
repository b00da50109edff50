// Package markup turns marked-up files into reading text: the words of a work
// without the ruby, notes and tags that would hide them from a search.
// It knows the notation of Aozora Bunko and TEI XML.
package markup

import (
	"fmt"
	"io"

	"sigma/charset"
)

// A Kind is a markup language.
type Kind string

// The kinds, by the names that users give them.
const (
	None   Kind = "none"
	Aozora Kind = "aozora"
	TEI    Kind = "tei"
)

// A Field is an item of metadata, such as the title.
type Field struct{ Name, Value string }

// A Report is what reading a text has shown.
type Report struct {
	Fields   []Field           // the metadata that the text gives; no name occurs twice
	Encoding *charset.Encoding // in which it was read
	Invalid  int64             // the input's offset of the first invalid byte, or -1
}

// Read writes the reading text of r to w, as UTF-8 with LF line ends.
//
// The input is in encoding enc, unless a byte-order mark or an XML declaration
// says otherwise; nil means UTF-8. Memory use does not grow with the input.
// After an error, w may have received a part of the text.
func Read(w io.Writer, r io.Reader, kind Kind, enc *charset.Encoding) (Report, error) {
	if kind != None && kind != Aozora && kind != TEI {
		return Report{}, fmt.Errorf("unknown markup %q: use none, aozora or tei", string(kind))
	}
	in, err := openDecoder(r, enc, kind == TEI)
	if err != nil {
		return Report{}, err
	}
	defer in.release()
	fields, err := readKind(w, in, kind)
	return Report{fields, in.encoding, in.firstInvalid()}, err
}

func readKind(w io.Writer, in *decoder, kind Kind) ([]Field, error) {
	switch kind {
	case Aozora:
		return readAozora(w, in)
	case TEI:
		return readTEI(w, in)
	}
	for {
		text, err := in.next(0)
		if err == io.EOF {
			return nil, nil
		}
		if err == nil {
			_, err = w.Write(text)
		}
		if err != nil {
			return nil, err
		}
	}
}

// addField adds a value that is not empty. Values of one name share a field.
func addField(meta []Field, name, value string) []Field {
	if value == "" {
		return meta
	}
	for i := range meta {
		if meta[i].Name == name {
			if len(meta[i].Value) < maxField {
				meta[i].Value += "; " + value
			}
			return meta
		}
	}
	return append(meta, Field{name, value})
}

// maxField is the size in bytes at which a value stops growing.
const maxField = 4 << 10

// hasPrefix is bytes.HasPrefix for a constant, which compiles to a comparison.
func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}
