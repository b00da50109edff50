package sortcmd

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"sigma/charset"
)

// printSize is how much a printer gathers before it writes.
const printSize = 256 << 10

// A printer writes the sorted entries.
type printer struct {
	*sorting
	ctx           context.Context
	w             io.Writer
	before, after []byte // each entry, encoded
	serial        int64
	pending, head []byte
}

func (s *sorting) newPrinter(ctx context.Context, w io.Writer) (*printer, error) {
	p := &printer{sorting: s, ctx: ctx, w: w}
	var err error
	if s.NewDelimiter == "" {
		p.after, err = appendOutput(nil, []byte("\n"), s.To)
	} else {
		p.before, err = appendOutput(nil, []byte(s.NewDelimiter), s.To)
	}
	return p, cmp.Or(nameRefusal(err), err)
}

// printHeader puts the header of CSV on top, as a line of its own.
func (p *printer) printHeader() (err error) {
	if p.header != nil {
		p.pending, err = appendOutput(p.pending, []byte(p.header.Row+"\n"), p.To)
	}
	return cmp.Or(nameRefusal(err), err)
}

// endsItself reports whether an entry is a record that a line end would spoil:
// one that was cut with its own, or by a count.
func (p *printer) endsItself(value []byte) bool {
	return p.Layout != nil && p.Layout.HasSpec() && !p.showsKeysOnly() &&
		(bytes.HasSuffix(value, p.after) || p.Layout.HasCounts() && p.Form != Both)
}

func (p *printer) print(order, value []byte, count int64) (err error) {
	if len(value) == 0 && p.bare {
		value = order[p.skip:]
	}
	p.pending = append(p.pending, p.before...)
	p.head = p.head[:0]
	if p.serial++; p.Number {
		p.head = append(strconv.AppendInt(p.head, p.serial, 10), ' ')
	}
	if p.Form == Count || p.Form == Rank {
		p.head = append(strconv.AppendInt(p.head, count, 10), '\t')
	}
	if p.To != charset.UTF8 && p.showsKeysOnly() {
		p.head, value = append(p.head, value...), nil
	}
	if len(p.head) > 0 {
		if p.pending, err = appendOutput(p.pending, p.head, p.To); err != nil {
			return cmp.Or(nameRefusal(err), err)
		}
	}
	if p.pending = append(p.pending, value...); !p.endsItself(value) {
		p.pending = append(p.pending, p.after...)
	}
	if len(p.pending) >= printSize {
		return p.flush()
	}
	return nil
}

func (p *printer) flush() error {
	_, err := p.w.Write(p.pending)
	p.pending = p.pending[:0]
	return cmp.Or(err, p.ctx.Err())
}

func (p *printer) finish() error {
	if p.serial > 0 {
		p.pending = append(p.pending, p.before...)
	}
	return p.flush()
}

// appendOutput encodes UTF-8 text so that it ends in ASCII's shift.
func appendOutput(dst, text []byte, to *charset.Encoding) ([]byte, error) {
	if to == charset.UTF8 {
		return append(dst, text...), nil
	}
	dst, shift, err := to.AppendEncoded(dst, string(text), 0)
	return to.AppendShift(dst, shift, 0), err
}

// nameRefusal words an error about a character that the output lacks. For any
// other it returns nil.
func nameRefusal(err error) error {
	refused, ok := errors.AsType[*charset.UnencodableError](err)
	if !ok {
		return nil
	}
	return fmt.Errorf("%s cannot hold the character %c (%U); --to utf-8 holds every character", refused.Encoding.Name(), refused.Rune, refused.Rune)
}
