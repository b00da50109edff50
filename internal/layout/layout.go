// Package layout cuts texts into records and fields: by delimiters, as CSV, or
// by a layout in the language of docs/layouts.md.
//
// [Run] hands over batches of records, and a [View] takes one record apart as
// far as it is asked to. All bytes stay in the encoding of their text.
package layout

import (
	"errors"
	"fmt"

	"sigma/internal/pattern"
	"sigma/internal/records"
)

// Options describe a layout as a user wrote it. The zero value is lines, each
// of which is one field.
type Options struct {
	Delimiters []string // patterns that end records
	Field      string   // the pattern between fields

	CSV       bool
	Separator string // of cells; "" takes a comma or a semicolon, by the first row
	NoHeader  bool   // the first row is a record like the others

	Spec      string // in the layout language
	BigEndian bool   // the byte order of C*
	// DoubtfulCuts makes a record that does not follow Spec doubtful, not broken.
	DoubtfulCuts bool
}

// A Layout says where records and fields are. It is safe for concurrent use.
type Layout struct {
	options    Options
	delimiters []pattern.Pattern
	field      records.Machines // without patterns if records are not divided
	program    *program         // nil without a Spec
	separator  byte             // of fields or cells, if it is one ASCII character
}

// New checks the options. A mistake in a pattern or in Spec is a *syntax.Error.
func New(o Options) (*Layout, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	l := &Layout{options: o}
	for i, text := range o.Delimiters {
		delimiter, err := pattern.Parse(fmt.Sprintf("delimiter %d", i+1), text)
		if err != nil {
			return nil, err
		}
		l.delimiters = append(l.delimiters, delimiter)
	}
	switch {
	case o.Spec != "":
		var err error
		if l.program, err = compile(o.Spec); err != nil {
			return nil, err
		}
	case o.Field != "":
		field, err := pattern.Parse("field delimiter", o.Field)
		if err != nil {
			return nil, err
		}
		l.field.Patterns, l.separator = []pattern.Pattern{field}, singleByte(field)
	case o.Separator != "":
		if p, err := pattern.Parse("separator", o.Separator); err == nil {
			l.separator = singleByte(p)
		} else if len(o.Separator) == 1 {
			l.separator = singleByte(pattern.Literal(o.Separator))
		}
		if l.separator == 0 || l.separator == '"' {
			return nil, fmt.Errorf(`%q cannot separate cells; give one ASCII sign, such as ; or \t`, o.Separator)
		}
	}
	return l, nil
}

func (o Options) check() error {
	switch spec := o.Spec != ""; {
	case o.CSV && spec, o.Field != "" && (o.CSV || spec):
		return errors.New("give only one of --field, --csv and --layout")
	case len(o.Delimiters) > 0 && (o.CSV || spec):
		return errors.New("--csv and --layout find the records themselves, so they take no delimiter")
	case !o.CSV && (o.Separator != "" || o.NoHeader):
		return errors.New("--separator and --no-header go with --csv")
	case !spec && (o.BigEndian || o.DoubtfulCuts):
		return errors.New("--byte-order and --cut-errors go with --layout")
	}
	return nil
}

// singleByte returns the ASCII sign that is all of a pattern, or 0. Letters
// and line ends have other spellings, which only a machine finds.
func singleByte(p pattern.Pattern) byte {
	if len(p) != 1 || len(p[0].Text) != 1 {
		return 0
	}
	c := p[0].Text[0]
	if c >= 0x80 || c == '\n' || c == '\r' || 'a' <= c|0x20 && c|0x20 <= 'z' {
		return 0
	}
	return c
}

// HasHeader reports whether each text begins with the names of its fields.
func (l *Layout) HasHeader() bool { return l.options.CSV && !l.options.NoHeader }

// HasFields reports whether records are divided. If not, $1 is the record.
func (l *Layout) HasFields() bool { return l.options.Field != "" || l.OwnsDelimiters() }

// OwnsDelimiters reports whether records are found by CSV's rules or by Spec,
// so that Delimiters is empty although records need not be lines.
func (l *Layout) OwnsDelimiters() bool { return l.options.CSV || l.options.Spec != "" }

// HasSpec reports whether the layout is in the layout language. Its records
// then hold their own delimiters.
func (l *Layout) HasSpec() bool { return l.program != nil }

// HasCounts reports whether some cuts are made by counting bytes, so that
// nothing may be put between records that are to be read again.
func (l *Layout) HasCounts() bool { return l.program != nil && l.program.counted }

// Delimiters returns the patterns that end records, if any were given.
func (l *Layout) Delimiters() []pattern.Pattern { return l.delimiters }
