package search

import (
	"bytes"
	"io"
)

// SetBytes gives its text to a record that was found earlier, as in a hit list.
func (r *Record) SetBytes(text []byte) { r.bytes, r.section, r.Size = text, nil, int64(len(text)) }

// SetSection is SetBytes for a record that is too long to be held in memory.
func (r *Record) SetSection(text *io.SectionReader) {
	r.bytes, r.section, r.Size = nil, text, text.Size()
}

// ReadAt reads the record's bytes, counting from its start.
func (r *Record) ReadAt(p []byte, offset int64) (int, error) {
	if r.section != nil {
		return r.section.ReadAt(p, offset)
	}
	return bytes.NewReader(r.bytes).ReadAt(p, offset)
}
