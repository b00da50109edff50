// Package source reads texts in chunks on all cores, and hands the results
// back in order. It finds each text's encoding, and cuts only at character
// boundaries, so an engine sees whole characters and knows the shift state.
package source

import (
	"bytes"
	"errors"
	"io"

	"sigma/charset"
)

// A Text is one input.
type Text struct {
	Name string
	// Size is the length in bytes, or -1 for a text that is read by Stream.
	Size int64
	// Encoding is detected when it is nil.
	Encoding *charset.Encoding
	// Start, if it is not 0, leaves out what lies before a character boundary,
	// which is in Shift. Size stays the offset of the end. It needs an Encoding.
	Start int64
	Shift charset.Shift
	// SkipBinary makes a file that is not text fail with ErrBinary.
	SkipBinary bool

	Open   func() (Reader, error)        // for a text with a size
	Stream func() (io.ReadCloser, error) // for one without
}

// A Reader is an open text. Several goroutines read it at once.
type Reader interface {
	io.ReaderAt
	io.Closer
}

// ErrBinary is the failure of a text that was skipped as binary.
var ErrBinary = errors.New("binary file, skipped")

// ErrShrunk is the failure of a text that ended before its stated size.
var ErrShrunk = errors.New("the file became shorter while it was being read")

// FromBytes returns a text that is held in memory.
func FromBytes(name string, data []byte) Text {
	return Text{Name: name, Size: int64(len(data)), Open: func() (Reader, error) {
		return memory{bytes.NewReader(data)}, nil
	}}
}

// FromReader returns a text that is read once, from start to end.
func FromReader(name string, r io.Reader) Text {
	return Text{Name: name, Size: -1, Stream: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}

type memory struct{ *bytes.Reader }

func (memory) Close() error { return nil }
