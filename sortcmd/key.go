package sortcmd

import (
	"errors"
	"strconv"
	"strings"

	"sigma/internal/pattern"
	"sigma/internal/syntax"
)

// A Key says what to take from a record, and how to order it.
// It is safe for concurrent use.
type Key struct {
	what, text string

	shape     *shape          // nil takes the whole range
	from, to  pattern.Pattern // nil for the record's own ends
	field     int             // from 1; 0 is the whole record
	fieldName string          // in a header, instead of field
	fieldAt   int             // where either is written
	every     bool
	missing   missing

	desc, right, numeric, reverse bool
	collation                     string // a language tag, jisOrder, or "" for code points
}

// missing is what becomes of a record that lacks the key.
type missing uint8

const (
	missingLast missing = iota
	missingFirst
	missingDrop
)

// ParseKey reads a key such as `{kanji:5};from=(AU);desc`. An empty one is the
// whole record. What names it in errors, which show the place with a caret.
func ParseKey(what, text string) (*Key, error) {
	written, err := pattern.ParseKey(what, text)
	if err != nil {
		return nil, err
	}
	k := &Key{what: what, text: text}
	seen := map[string]bool{}
	for _, o := range written.Options {
		o.Name = strings.ToLower(o.Name)
		if seen[o.Name] {
			return nil, k.errorf(o.At, "%s is given twice", o.Name)
		}
		seen[o.Name] = true
		if err := k.setOption(o); err != nil {
			return nil, err
		}
		if k.numeric && (k.right || k.reverse || k.collation != "") {
			return nil, k.errorf(o.At, "numeric compares values, so it does not go with right, reverse or collate")
		}
	}
	if len(written.Patterns) > 0 {
		k.shape = newShape(written.Patterns)
	}
	return k, nil
}

func (k *Key) errorf(at int, format string, args ...any) error {
	return syntax.Errorf(k.what, k.text, at, format, args...)
}

func (k *Key) setOption(o pattern.KeyOption) (err error) {
	switches := map[string]*bool{"desc": &k.desc, "right": &k.right, "numeric": &k.numeric, "reverse": &k.reverse, "every": &k.every}
	if field := switches[o.Name]; field != nil {
		if *field = true; o.HasValue {
			return k.errorf(o.ValueAt-1, "%s takes no value", o.Name)
		}
		return nil
	}
	word := strings.ToLower(strings.TrimSpace(o.Value))
	var ok bool
	switch o.Name {
	case "from":
		k.from, err = k.marker(o)
	case "to":
		k.to, err = k.marker(o)
	case "field":
		err = k.setField(o)
	case "missing":
		if k.missing, ok = map[string]missing{"last": missingLast, "first": missingFirst, "drop": missingDrop}[word]; !ok {
			err = k.errorf(o.ValueAt, "write missing=first, missing=last or missing=drop")
		}
	case "collate":
		if k.collation, ok = findCollation(word); !ok {
			err = k.errorf(o.ValueAt, "unknown collation %.40q; give a language such as de, de-phonebook, sv or ja, or jis", o.Value)
		}
	default:
		err = k.errorf(o.At, `unknown option %.40q; the options are field= from= to= desc right numeric reverse missing= every collate=, and \; is the character`, o.Name)
	}
	return err
}

// setField reads a field's number, or else its name.
func (k *Key) setField(o pattern.KeyOption) error {
	value := strings.TrimSpace(o.Value)
	k.fieldAt = o.ValueAt
	n, err := strconv.Atoi(value)
	switch {
	case value == "" || n < 0 || errors.Is(err, strconv.ErrRange):
		return k.errorf(o.ValueAt, "field needs a number or a name from the header, as in field=2")
	case err != nil:
		k.fieldName = value
	default:
		k.field = n
	}
	return nil
}

func (k *Key) hasField() bool { return k.field > 0 || k.fieldName != "" }

// marker reads the pattern at one end of the range.
func (k *Key) marker(o pattern.KeyOption) (pattern.Pattern, error) {
	if o.Value == "" {
		return nil, k.errorf(o.ValueAt, "%s needs the text to look for, as in %[1]s=(AU)", o.Name)
	}
	p, err := pattern.Parse(k.what, o.Value)
	if mistake, ok := errors.AsType[*syntax.Error](err); ok {
		mistake.Text, mistake.Offset = k.text, o.ValueAt+mistake.Offset
	}
	return p, err
}

// canBeMissing reports whether a record may lack the key and still be sorted.
func (k *Key) canBeMissing() bool {
	return k.missing != missingDrop && (k.shape != nil || k.from != nil || k.numeric || k.hasField())
}
