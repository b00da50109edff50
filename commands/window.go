package commands

import (
	"io"

	"sigma/internal/hitlist"
	"sigma/internal/source"
)

const (
	windowSize = 64 << 10
	windowStep = 8 << 10 // stored text is checked in pages of this size
)

type sizedReader interface {
	source.Reader
	Size() int64
}

// A window reads records from a file, one read serving all that lie close together.
type window struct {
	file  sizedReader
	start int64
	buf   []byte
}

func (w *window) open(file sizedReader) {
	w.close()
	w.file, w.buf = file, w.buf[:0]
}

func (w *window) close() {
	if w.file != nil {
		w.file.Close()
		w.file = nil
	}
}

// fill gives e the size bytes at its offset. They are valid until the next fill.
func (w *window) fill(e *excerpt, size int64) error {
	end := e.offset + size
	if end > w.file.Size() {
		return hitlist.ErrDamaged
	}
	if size > windowSize {
		e.Reader = io.NewSectionReader(w.file, e.offset, size)
		return nil
	}
	if w.buf == nil {
		w.buf = make([]byte, 0, windowSize+2*windowStep)
	}
	if e.offset < w.start || end > w.start+int64(len(w.buf)) {
		w.start = e.offset - e.offset%windowStep
		stop := min(end-end%windowStep+windowStep, w.file.Size())
		w.buf = w.buf[:stop-w.start]
		if n, err := w.file.ReadAt(w.buf, w.start); n < len(w.buf) {
			w.buf = w.buf[:0]
			if err == io.EOF {
				err = io.ErrUnexpectedEOF
			}
			return err
		}
	}
	e.bytes = w.buf[e.offset-w.start : end-w.start]
	return nil
}
