package source

import (
	"io"
	"slices"

	"sigma/charset"
)

// A stream is a text that can be read only once. It keeps the bytes that
// chunks share, and those that detection has looked ahead at.
type stream struct {
	reader  io.ReadCloser
	kept    []byte
	offset  int64 // of kept
	ended   bool
	decided bool
}

// readStream fills the chunk's buffer with the next part of a stream. Only one
// chunk of a text may be in here at a time.
func (c *Chunk) readStream(size, ahead int) (err error) {
	s := c.file.stream
	if s.reader == nil {
		if s.reader, err = c.file.text.Stream(); err != nil {
			return err
		}
	}
	c.Offset = s.offset
	c.Bytes = c.room(int(c.cut-c.Offset) + size + ahead)
	n := copy(c.Bytes, s.kept)
	surplus := s.kept[n:]
	more, err := s.read(c.Bytes[n:])
	if err != nil {
		return err
	}
	c.Bytes = c.Bytes[:n+more]
	end := c.cut + int64(size)
	c.Last = s.ended && c.Offset+int64(len(c.Bytes)+len(surplus)) <= end

	if !s.decided {
		if plain := charset.Plain(c.Bytes); plain < len(c.Bytes) {
			if surplus, err = c.detectStream(plain, surplus); err != nil {
				return err
			}
		}
	}
	if !c.Last {
		s.offset = max(end-behind, 0)
		s.kept = slices.Concat(c.Bytes[s.offset-c.Offset:], surplus)
	}
	return nil
}

// detectStream reads as far ahead as detection may look, and returns all that
// has then been read beyond the chunk.
func (c *Chunk) detectStream(plain int, surplus []byte) ([]byte, error) {
	s := c.file.stream
	all := make([]byte, max(plain+charset.DetectWindow, len(c.Bytes)+len(surplus)))
	n := copy(all, c.Bytes)
	n += copy(all[n:], surplus)
	more, err := s.read(all[n:])
	if err != nil {
		return nil, err
	}
	all = all[:n+more]
	guess, err := charset.DetectReader(window{all, c.Offset}, c.Offset+int64(plain), c.Offset+int64(len(all)))
	c.guess, s.decided = &guess, true
	return all[len(c.Bytes):], err
}

// read fills p unless the stream ends first.
func (s *stream) read(p []byte) (n int, err error) {
	for n < len(p) && !s.ended && err == nil {
		var more int
		more, err = s.reader.Read(p[n:])
		if n += more; err == io.EOF {
			s.ended, err = true, nil
		}
	}
	return n, err
}

// A window is the part of a text that is in memory.
type window struct {
	bytes  []byte
	offset int64
}

func (w window) ReadAt(p []byte, offset int64) (int, error) {
	n := copy(p, w.bytes[offset-w.offset:])
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}
