// Package hitlist writes and reads what SEARCH leaves on the index zone.
//
// A hit list is the line "sigma hits 1\n" and then entries, each a tag byte and
// its fields. Numbers are unsigned varints; a string is its length and bytes.
//
//	Q  questions, then the number of (name, value) string pairs, and the pairs:
//	   the search as it was given, in flag names. Always the first entry.
//	S  name, place, embedded (0 or 1): the source of the records that follow.
//	   The place is whatever the writer needs to find the text again.
//	E  the name of the encoding of the records that follow.
//	R  offset, size, shift, the number of questions answered and each of them;
//	   then the record's bytes, if its source is embedded.
//	Z  the end, so that a list that was cut short is not taken for a whole one.
package hitlist

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"sigma/charset"
)

const magic = "sigma hits 1\n"

// ErrDamaged is the error for bytes that are not a whole hit list.
var ErrDamaged = errors.New("not a hit list, or a damaged one")

// A Header describes the search that made a list.
type Header struct {
	Questions int
	Settings  []Setting
}

// A Setting is a flag of the search, such as one keyword.
type Setting struct{ Name, Value string }

// A Source is a text in which records were found.
type Source struct {
	Name  string
	Place string
	// Embedded says that the list holds the records' bytes, because the text
	// cannot be read again.
	Embedded bool
}

// A Hit is a record that answered some questions.
type Hit struct {
	Offset, Size int64
	Encoding     *charset.Encoding
	Shift        charset.Shift
	Questions    []int // from 0
}

// A Writer writes a hit list. Errors are kept until Close.
type Writer struct {
	w        *bufio.Writer
	buf      []byte
	encoding *charset.Encoding
}

// NewWriter begins a list.
func NewWriter(w io.Writer, h Header) *Writer {
	lw := &Writer{w: bufio.NewWriterSize(w, 64<<10), buf: []byte(magic + "Q")}
	lw.numbers(int64(h.Questions), int64(len(h.Settings)))
	for _, s := range h.Settings {
		lw.strings(s.Name, s.Value)
	}
	lw.flush()
	return lw
}

func (w *Writer) numbers(numbers ...int64) {
	for _, n := range numbers {
		w.buf = binary.AppendUvarint(w.buf, uint64(n))
	}
}

func (w *Writer) strings(strings ...string) {
	for _, s := range strings {
		w.numbers(int64(len(s)))
		w.buf = append(w.buf, s...)
	}
}

func (w *Writer) flush() error {
	_, err := w.w.Write(w.buf)
	w.buf = w.buf[:0]
	return err
}

// Source begins the hits of another text.
func (w *Writer) Source(s Source) error {
	w.buf = append(w.buf, 'S')
	w.strings(s.Name, s.Place)
	if w.buf = append(w.buf, 0); s.Embedded {
		w.buf[len(w.buf)-1] = 1
	}
	return w.flush()
}

// Hit adds a record. Content gives its bytes if the source is embedded, and
// must be nil if not.
func (w *Writer) Hit(h Hit, content io.Reader) error {
	if h.Encoding != w.encoding {
		w.encoding, w.buf = h.Encoding, append(w.buf, 'E')
		w.strings(h.Encoding.Name())
	}
	w.buf = append(w.buf, 'R')
	w.numbers(h.Offset, h.Size, int64(h.Shift), int64(len(h.Questions)))
	for _, q := range h.Questions {
		w.numbers(int64(q))
	}
	if err := w.flush(); err != nil || content == nil {
		return err
	}
	_, err := io.CopyN(w.w, content, h.Size)
	return err
}

// Close ends the list. It does not close the underlying writer.
func (w *Writer) Close() error {
	w.w.WriteByte('Z') // Flush reports its error.
	return w.w.Flush()
}
