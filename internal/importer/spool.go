package importer

import (
	"bytes"
	"io"
	"os"
	"slices"
	"sync"
)

// spoolBytes is the size up to which a text is held in memory.
const spoolBytes = 4 << 20

// buffers holds the memory of released spools.
var buffers sync.Pool

// A spool holds a text of any size: in memory, or else in a temporary file.
type spool struct {
	data []byte
	file *os.File
	size int64
	err  error // the first failure to write
}

// reserve makes room in an empty spool for the size expected.
func (s *spool) reserve(size int64) {
	size = min(size, spoolBytes)
	// A small text must not hold a large buffer while it waits.
	if old, ok := buffers.Get().(*[]byte); ok && int64(cap(*old)) <= size+4*slotBytes {
		s.data = (*old)[:0]
	}
	s.data = slices.Grow(s.data, int(size))
}

func (s *spool) Write(p []byte) (int, error) {
	if s.err == nil && s.file == nil && len(s.data)+len(p) > spoolBytes {
		if s.file, s.err = os.CreateTemp("", "sigma-import-"); s.err == nil {
			os.Remove(s.file.Name()) // where an open file can go, a crash leaves nothing
			_, s.err = s.file.Write(s.data)
		}
	}
	switch {
	case s.err != nil:
	case s.file != nil:
		_, s.err = s.file.Write(p)
	default:
		s.data = append(s.data, p...)
	}
	if s.err != nil {
		return 0, s.err
	}
	s.size += int64(len(p))
	return len(p), nil
}

// fill reads a text of known size into an empty spool that has reserved for it.
func (s *spool) fill(r io.Reader, size int64) (err error) {
	if size > spoolBytes {
		_, err = io.CopyBuffer(s, r, make([]byte, 256<<10))
		return err
	}
	s.data, s.size = s.data[:size], size
	_, err = io.ReadFull(r, s.data)
	return err
}

// reader reads the text from its start.
func (s *spool) reader() interface {
	io.Reader
	io.ReaderAt
} {
	if s.file != nil {
		return io.NewSectionReader(s.file, 0, s.size)
	}
	return bytes.NewReader(s.data)
}

func (s *spool) release() {
	if s.file != nil {
		s.file.Close()
		os.Remove(s.file.Name())
	}
	if s.data != nil {
		buffers.Put(new(s.data))
	}
	*s = spool{}
}
