package hitlist

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"strings"

	"sigma/charset"
)

// A Reader reads a hit list, one hit at a time.
type Reader struct {
	Header Header
	// Source and Hit are the current ones. Source is a new pointer whenever
	// the list turns to another text.
	Source *Source
	Hit    Hit

	r       *bufio.Reader
	content io.LimitedReader
	err     error
}

// NewReader reads the header of a list.
func NewReader(r io.Reader) (*Reader, error) {
	lr := &Reader{r: bufio.NewReaderSize(r, 64<<10)}
	if lr.text(int64(len(magic))+1) != magic+"Q" {
		lr.fail(nil)
	}
	lr.Header.Questions = int(lr.number(1 << 24))
	for n := lr.number(math.MaxInt64); n > 0 && lr.err == nil; n-- {
		lr.Header.Settings = append(lr.Header.Settings, Setting{lr.string(), lr.string()})
	}
	return lr, lr.err
}

func (r *Reader) fail(err error) {
	if err == nil || err == io.EOF || err == io.ErrUnexpectedEOF {
		err = ErrDamaged
	}
	if r.err == nil {
		r.err = err
	}
}

func (r *Reader) number(most int64) int64 {
	n, err := binary.ReadUvarint(r.r)
	if err != nil || n > uint64(max(most, 0)) || most < 0 {
		r.fail(err)
		return 0
	}
	return int64(n)
}

func (r *Reader) string() string { return r.text(r.number(1 << 30)) }

func (r *Reader) text(size int64) string {
	var s strings.Builder
	if _, err := io.CopyN(&s, r.r, size); err != nil {
		r.fail(err)
	}
	return s.String()
}

// Next moves to the next hit. At the end of the list it returns io.EOF.
func (r *Reader) Next() error {
	if r.content.N > 0 {
		if _, err := io.CopyN(io.Discard, &r.content, r.content.N); err != nil {
			r.fail(err)
		}
	}
	for r.err == nil {
		switch tag, err := r.r.ReadByte(); {
		case err != nil:
			r.fail(err)
		case tag == 'S':
			r.Source = &Source{Name: r.string(), Place: r.string(), Embedded: r.number(1) == 1}
		case tag == 'E':
			if r.Hit.Encoding, err = charset.Lookup(r.string()); err != nil {
				r.fail(err)
			}
		case tag == 'R' && r.Source != nil && r.Hit.Encoding != nil:
			r.readHit()
			return r.err
		case tag == 'Z':
			r.err = io.EOF
		default:
			r.fail(nil)
		}
	}
	return r.err
}

func (r *Reader) readHit() {
	const lastShift, largest = 4, math.MaxInt64 / 2
	h, questions := &r.Hit, int64(r.Header.Questions)
	h.Offset, h.Size, h.Shift = r.number(largest), r.number(largest), charset.Shift(r.number(lastShift))
	h.Questions = h.Questions[:0]
	for n := r.number(questions); n > 0 && r.err == nil; n-- {
		h.Questions = append(h.Questions, int(r.number(questions-1)))
	}
	if r.Source.Embedded {
		r.content = io.LimitedReader{R: r.r, N: h.Size}
	}
}

// Content returns the bytes of the current hit, whose source is embedded. If
// the list ends within them, the next call of Next says so.
func (r *Reader) Content() io.Reader { return &r.content }
