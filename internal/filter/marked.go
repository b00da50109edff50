package filter

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"sigma/charset"
	"sigma/internal/layout"
)

// A marked text is UTF-8 in rows with tabs between the cells, quoted as in CSV.
// A row carries its record's fields, so the next FILTER needs no layout, and
// one that counted bytes in another encoding still holds.
const (
	markColumn    = iota + 1 // four hex digits
	stateColumn              // one of stateNames
	recordColumn             // in the heading, a CSV's header as written
	visibleColumn            // "=" if $0 is the record, else ":" and $0; the fields follow
)

const stateNames = "-?!" // by layout.State

var errNotMarked = errors.New("not a marked text; FILTER --marked-out writes one")

// MarkedLayout returns the layout of a marked text.
func MarkedLayout() (*layout.Layout, error) {
	return layout.New(layout.Options{CSV: true, Separator: `\t`})
}

// unwrapHeader returns the header of the text that a marked one was made from.
func unwrapHeader(h *layout.Header) (*layout.Header, error) {
	if h == nil || len(h.Names) < visibleColumn || h.Names[0] != "#mark" || h.Names[1] != "state" {
		return nil, errNotMarked
	}
	if len(h.Names) == visibleColumn {
		return nil, nil
	}
	return &layout.Header{Row: h.Names[recordColumn-1], Names: h.Names[visibleColumn:]}, nil
}

func (r *Record) cell(column int) []byte {
	value, _ := r.view.Field(column)
	return value.Bytes
}

// unwrap reads the mark and the state. A row without them is a broken record.
func (r *Record) unwrap() {
	mark, err := strconv.ParseUint(string(r.cell(markColumn)), 16, 16)
	name := r.cell(stateColumn)
	state := bytes.Index([]byte(stateNames), name)
	if err != nil || len(name) != 1 || state < 0 || len(r.cell(visibleColumn)) == 0 || r.State == layout.Broken {
		r.State = layout.Broken
		return
	}
	r.Mark, r.State, r.marked = Mark(mark), layout.State(state), true
}

func (r *Record) markedField(n int) []byte {
	cell := r.cell(visibleColumn + n)
	switch {
	case n > 0:
		return cell
	case cell[0] == '=':
		return r.cell(recordColumn)
	}
	return cell[1:]
}

// A Marker makes the rows of a marked text. Each is valid until the next.
type Marker struct {
	row       []byte
	text      bytes.Buffer
	converter charset.Converter
}

// Heading returns the first row, for records with a header or with none.
func (m *Marker) Heading(h *layout.Header) []byte {
	cells := []string{"state", "record", "$0"}
	if h != nil {
		cells = slices.Concat([]string{"state", h.Row, "$0"}, h.Names)
	}
	m.row = append(m.row[:0], "#mark"...)
	for _, cell := range cells {
		m.addCell([]byte(cell))
	}
	return append(m.row, '\n')
}

// Row returns the row for a record.
func (m *Marker) Row(r *Record) []byte {
	m.row = fmt.Appendf(m.row[:0], "%04x\t%c", r.Mark, stateNames[r.State])
	whole, shift := r.Bytes()
	m.addText("", r.Encoding, whole, shift)
	if visible, shift := r.Field(0); bytes.Equal(visible, whole) {
		m.row = append(m.row, "\t="...)
	} else {
		m.addText(":", r.Encoding, visible, shift)
	}
	for n := range r.NumFields() {
		field, shift := r.Field(n + 1)
		m.addText("", r.Encoding, field, shift)
	}
	m.row = append(m.row, '\n')
	return m.row
}

// addText uses a Converter since that keeps invalid bytes. It cannot fail:
// UTF-8 has every character, and a Buffer takes every write.
func (m *Marker) addText(prefix string, enc *charset.Encoding, text []byte, shift charset.Shift) {
	m.text.Reset()
	m.text.WriteString(prefix)
	if enc == charset.UTF8 {
		m.text.Write(text)
	} else {
		m.converter.Reset(&m.text, enc, charset.UTF8)
		m.converter.Write(enc.AppendShift(nil, 0, shift))
		m.converter.Write(text)
		m.converter.Close()
	}
	m.addCell(m.text.Bytes())
}

func (m *Marker) addCell(text []byte) {
	m.row = append(m.row, '\t')
	if !bytes.ContainsAny(text, "\t\r\n\"") {
		m.row = append(m.row, text...)
		return
	}
	m.row = append(m.row, '"')
	for _, b := range text {
		if m.row = append(m.row, b); b == '"' {
			m.row = append(m.row, b)
		}
	}
	m.row = append(m.row, '"')
}
