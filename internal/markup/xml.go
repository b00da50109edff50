package markup

import (
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"
	"sync"
)

// The limits that keep hostile XML from taking all memory or time.
const (
	maxDepth     = 1000     // of elements
	maxToken     = 16 << 20 // bytes in one tag, comment or run of text
	maxEntity    = 1 << 20  // bytes in one expanded entity
	maxExpansion = 8 << 20  // bytes from entities, beyond ten times the input
	maxEntityUse = 32       // entities within entities
	maxName      = 256      // bytes in the name of an entity
)

// An xmlInput feeds the XML parser. It watches for entity references on their
// way, to define each just before it is needed and to count what it adds.
type xmlInput struct {
	in       *decoder
	text     []byte
	declared map[string]string // as written in the DTD
	entities map[string]string // expanded, for the parser
	name     []byte            // of the reference being read, with its &
	token    int               // size of the current token
	credit   int64             // how much more entities may add
}

func newXMLParser(in *decoder) (*xml.Decoder, *xmlInput) {
	x := &xmlInput{in: in, declared: map[string]string{}, entities: map[string]string{}, credit: maxExpansion}
	parser := xml.NewDecoder(x)
	parser.Entity = x.entities
	parser.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // UTF-8 by now
	return parser, x
}

func (x *xmlInput) Read(p []byte) (n int, err error) {
	for ; n < len(p); n++ {
		if p[n], err = x.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}

func (x *xmlInput) ReadByte() (b byte, err error) {
	for len(x.text) == 0 {
		if x.text, err = x.in.next(0); err != nil {
			return 0, err
		}
		x.credit += 10 * int64(len(x.text))
	}
	b, x.text = x.text[0], x.text[1:]
	if x.token++; x.token > maxToken {
		return 0, fmt.Errorf("a tag, comment or run of text is longer than %d MB", maxToken>>20)
	}
	switch {
	case b == '&':
		x.name = append(x.name[:0], b)
	case len(x.name) == 0:
	case b == ';':
		var value string
		value, _, err = x.expand(string(x.name[1:]), 0)
		x.token += len(value)
		x.name = x.name[:0]
	case len(x.name) > maxName:
		x.name = x.name[:0]
	default:
		x.name = append(x.name, b)
	}
	return b, err
}

var (
	entityDeclaration = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)')`)
	})
	tagOrReference = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<[^<>]*>|&[^\s&;<]+;`) })
)

// declare takes the internal entities of a DTD. External ones are never fetched.
func (x *xmlInput) declare(dtd []byte) {
	for _, m := range entityDeclaration().FindAllSubmatch(dtd, -1) {
		name := string(m[1])
		if _, ok := x.declared[name]; !ok {
			x.declared[name] = string(m[2]) + string(m[3])
			delete(x.entities, name) // the DTD may have shadowed a name of HTML
		}
	}
}

// expand returns the text of an entity, and whether there is such an entity.
func (x *xmlInput) expand(name string, depth int) (value string, known bool, err error) {
	if value, known = x.entities[name]; !known {
		if value, known = x.declared[name]; known {
			if value, err = x.substitute(name, value, depth); err != nil {
				return "", false, err
			}
		} else if value, known = standardEntity(name); !known || name[0] == '#' {
			return value, known, nil
		}
		x.entities[name] = value
	}
	if x.credit -= int64(len(value)); x.credit < 0 {
		return "", false, errors.New("entities expand to more than ten times the size of the file")
	}
	return value, true, nil
}

// substitute resolves the references in an entity's value and drops its tags.
func (x *xmlInput) substitute(name, value string, depth int) (string, error) {
	if depth == maxEntityUse {
		return "", fmt.Errorf("entity &%s; refers to itself or is nested more than %d deep", name, maxEntityUse)
	}
	var out strings.Builder
	for value != "" {
		at := tagOrReference().FindStringIndex(value)
		if at == nil {
			at = []int{len(value), len(value)}
		}
		out.WriteString(value[:at[0]])
		if found := value[at[0]:at[1]]; strings.HasPrefix(found, "&") {
			text, known, err := x.expand(found[1:len(found)-1], depth+1)
			if err != nil {
				return "", err
			}
			if !known {
				return "", fmt.Errorf("entity &%s; uses the undefined entity %s", name, found)
			}
			out.WriteString(text)
		}
		if out.Len() > maxEntity {
			return "", fmt.Errorf("entity &%s; expands to more than %d MB", name, maxEntity>>20)
		}
		value = value[at[1]:]
	}
	return out.String(), nil
}

// standardEntity resolves a numeric reference or a name of HTML, whose names
// include those of the ISO sets on which older TEI files rely.
func standardEntity(name string) (string, bool) {
	value := html.UnescapeString("&" + name + ";")
	// What is left of an unknown name, or of one known only in part, ends in ";".
	return value, value == ";" || !strings.HasSuffix(value, ";")
}
