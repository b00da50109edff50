// Package table writes rows as aligned text, TSV, CSV or JSON Lines.
package table

import (
	"bufio"
	"bytes"
	"cmp"
	"io"
	"math"
	"strconv"
)

// A Format is a way to write a table.
type Format string

const (
	Text  Format = "text"  // columns aligned by display width
	TSV   Format = "tsv"   // a row a line, with \t, \n, \r and \\ escaped
	CSV   Format = "csv"   // for spreadsheets: a byte-order mark, CRLF, no formulas
	JSONL Format = "jsonl" // an object a line
)

// Formats returns the names of the formats, the default first.
func Formats() []string {
	return []string{string(Text), string(TSV), string(CSV), string(JSONL)}
}

// A Writer writes a table cell by cell; a row ends with its last column. TSV
// and CSV start with the names of the columns. Text is held until Close, since
// its widths depend on every row; the other formats stream.
//
// Write errors are sticky: Err and Close report the first.
type Writer struct {
	out     *bufio.Writer
	format  Format
	columns []string
	column  int // of the next cell
	scratch []byte
	escaper escaper
	aligned aligned
	err     error // from holding the cells of a Text table
}

// NewWriter starts a table with the given columns.
func NewWriter(w io.Writer, format Format, columns ...string) *Writer {
	t := &Writer{out: bufio.NewWriterSize(w, 32<<10), format: format, columns: columns}
	t.escaper = escaper{out: t.out, format: format}
	if format == CSV {
		// Without the mark, Excel reads the file in the system's old code page.
		t.out.WriteString("\uFEFF")
	}
	if format == CSV || format == TSV {
		for _, name := range columns {
			t.String(name)
		}
	}
	return t
}

// String writes a cell of text.
func (t *Writer) String(s string) {
	t.scratch = append(t.scratch[:0], s...)
	t.BeginText().Write(t.scratch)
	t.EndText()
}

// BeginText starts a cell of text that is too long to hold, and returns the
// writer for its UTF-8. EndText must follow.
func (t *Writer) BeginText() io.Writer {
	if t.format == Text {
		return &t.aligned.cell
	}
	t.beginCell()
	t.escaper.begin()
	return &t.escaper
}

// EndText ends the cell that BeginText started.
func (t *Writer) EndText() {
	if t.format == Text {
		t.endAligned(false)
		return
	}
	t.escaper.end()
	t.endCell()
}

// Int writes a number.
func (t *Writer) Int(n int64) {
	t.scratch = strconv.AppendInt(t.scratch[:0], n, 10)
	t.plain(true)
}

// Decimal writes a number with a fixed count of digits after the point. One that
// is not finite leaves the cell empty, or null in JSON.
func (t *Writer) Decimal(x float64, digits int) {
	t.scratch = t.scratch[:0]
	switch {
	case !math.IsNaN(x) && !math.IsInf(x, 0):
		t.scratch = strconv.AppendFloat(t.scratch, x, 'f', digits, 64)
		if len(bytes.Trim(t.scratch, "-0.")) == 0 && t.scratch[0] == '-' {
			t.scratch = append(t.scratch[:0], t.scratch[1:]...) // rounded to zero, which has no sign
		}
	case t.format == JSONL:
		t.scratch = append(t.scratch, "null"...)
	}
	t.plain(true)
}

// Heading gives a Text table the names of its columns, which TSV and CSV always
// have. Each is aligned like the cell below it. It must come before any cell.
func (t *Writer) Heading() {
	if t.format != Text {
		return
	}
	t.aligned.headed = true
	for _, name := range t.columns {
		t.String(name)
	}
}

// Ints writes a list of numbers: an array in JSON, elsewhere with blanks between.
func (t *Writer) Ints(list []int) {
	separator := byte(' ')
	t.scratch = t.scratch[:0]
	if t.format == JSONL {
		separator = ','
		t.scratch = append(t.scratch, '[')
	}
	for i, n := range list {
		if i > 0 {
			t.scratch = append(t.scratch, separator)
		}
		t.scratch = strconv.AppendInt(t.scratch, int64(n), 10)
	}
	if t.format == JSONL {
		t.scratch = append(t.scratch, ']')
	}
	t.plain(false)
}

// plain writes t.scratch as a cell that needs no escapes.
func (t *Writer) plain(alignRight bool) {
	if t.format == Text {
		t.aligned.cell.Write(t.scratch)
		t.endAligned(alignRight)
		return
	}
	t.beginCell()
	t.out.Write(t.scratch)
	t.endCell()
}

func (t *Writer) endAligned(right bool) {
	t.err = cmp.Or(t.err, t.aligned.endCell(right, len(t.columns)))
}

func (t *Writer) beginCell() {
	switch {
	case t.format == JSONL:
		if t.column == 0 {
			t.out.WriteString(`{"`)
		} else {
			t.out.WriteString(`,"`)
		}
		t.out.WriteString(t.columns[t.column])
		t.out.WriteString(`":`)
	case t.column == 0:
	case t.format == CSV:
		t.out.WriteByte(',')
	default:
		t.out.WriteByte('\t')
	}
}

func (t *Writer) endCell() {
	if t.column++; t.column < len(t.columns) {
		return
	}
	t.column = 0
	switch t.format {
	case JSONL:
		t.out.WriteByte('}')
	case CSV:
		t.out.WriteByte('\r')
	}
	t.out.WriteByte('\n')
}

// Err returns the first write error so far, so that a long table can stop early.
func (t *Writer) Err() error {
	_, err := t.out.Write(nil)
	return cmp.Or(t.err, err)
}

// Close writes what is still held. It does not close the underlying writer.
func (t *Writer) Close() error {
	if t.err == nil {
		t.err = t.aligned.writeTo(t.out, len(t.columns))
	}
	return cmp.Or(t.err, t.out.Flush())
}
