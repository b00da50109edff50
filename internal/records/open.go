package records

import (
	"fmt"
	"io"
	"os"

	"sigma/charset"
)

// maxHeld is the size up to which an open record is kept in memory.
const maxHeld = 4 << 20

// Open is a record that began in an earlier chunk. A long one is not held:
// it is read again from its text, or from a temporary file if that is a stream.
type Open struct {
	Offset int64
	Size   int64
	Shift  charset.Shift

	held  []byte
	text  io.ReaderAt
	spill *os.File
}

// Begin starts a record in a text, which is nil for a stream.
func (o *Open) Begin(text io.ReaderAt, offset int64, shift charset.Shift) {
	o.Offset, o.Size, o.Shift, o.held, o.text = offset, 0, shift, o.held[:0], text
}

// Add appends the next bytes of the record.
func (o *Open) Add(more []byte) (err error) {
	at := o.Size
	if o.Size += int64(len(more)); o.Size <= maxHeld {
		o.held = append(o.held, more...)
		return nil
	}
	if o.text != nil {
		return nil
	}
	if o.spill == nil {
		if o.spill, err = os.CreateTemp("", "sigma-record-"); err == nil {
			// Where an open file can be removed, not even a kill leaves it behind.
			os.Remove(o.spill.Name())
		}
	}
	if err == nil && at <= maxHeld {
		_, err = o.spill.WriteAt(o.held, 0)
	}
	if err == nil {
		_, err = o.spill.WriteAt(more, at)
	}
	if err != nil {
		return fmt.Errorf("keeping a long record from a pipe: %w", err)
	}
	return nil
}

// Content returns the record's bytes if they are held, and else their place.
func (o *Open) Content() ([]byte, *io.SectionReader) {
	switch {
	case o.Size <= maxHeld:
		return o.held, nil
	case o.text != nil:
		return nil, io.NewSectionReader(o.text, o.Offset, o.Size)
	}
	return nil, io.NewSectionReader(o.spill, 0, o.Size)
}

// Close gives up the temporary file, if there is one.
func (o *Open) Close() {
	if o.spill != nil {
		o.spill.Close()
		os.Remove(o.spill.Name())
		o.spill = nil
	}
}
