// A part is the line "sigma part 1\n" followed by frames:
//
//	frame    kind (1 byte), size of the body (uvarint), body
//	body     how many numbers (uvarint), the numbers (varints), then strings
//	         up to the end of the body, each after its size (uvarint)
//
// The first frame has the kind 'H', the numbers I and N, and the strings
// command and fingerprint. The last has the kind 'Z' and nothing in it. After it
// come 4 bytes, and then nothing: the CRC-32C, high byte first, of all before
// them. The frames between belong to the command; frame.go lists their kinds.

package shard

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"strings"
)

const magic = "sigma part 1\n"

// The ways in which a file fails to be a sound part.
var (
	ErrNotPart    = errors.New("not a part made by --shard")
	ErrVersion    = errors.New("the part was made by another version of sigma")
	ErrUnfinished = errors.New("the part is unfinished")
	ErrDamaged    = errors.New("the part is damaged")
)

func castagnoli() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) }

// A Header says which part of which job a file is.
type Header struct {
	Place
	Command string
	// Fingerprint stands for the command, its flags and its inputs, but not for N.
	Fingerprint string
}

// Inspect reads a whole part. It fails for one that is unfinished or damaged.
func Inspect(path string) (Header, error) {
	f, err := os.Open(path)
	if err != nil {
		return Header{}, err
	}
	defer f.Close()
	r, err := NewReader(f)
	if err == nil {
		err = r.Each(func(*Frame) error { return nil })
	}
	if err != nil {
		return Header{}, fmt.Errorf("%s: %w", path, err)
	}
	return r.Header, nil
}

// A Reader reads a part frame by frame. Damage may show only at the end.
type Reader struct {
	Header
	in    *bufio.Reader
	sum   uint32
	raw   []byte
	frame Frame
}

// NewReader reads the header of a part.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: bufio.NewReaderSize(in, 32<<10)}
	err := r.fill(len(magic))
	switch start := string(r.raw); {
	case !strings.HasPrefix(magic, start) && strings.HasPrefix(start, "sigma part "):
		return nil, ErrVersion
	case !strings.HasPrefix(magic, start):
		return nil, ErrNotPart
	case err != nil:
		return nil, err
	}
	r.sum = crc32.Update(0, castagnoli(), r.raw)
	if err := r.readFrame(); err != nil {
		return nil, err
	}
	f := &r.frame
	if f.Kind != head || !f.Holds(2, 2) || f.Numbers[0] < 1 || f.Numbers[0] > f.Numbers[1] || f.Numbers[1] > MaxShards {
		return nil, ErrDamaged
	}
	r.Header = Header{Place{int(f.Numbers[0]), int(f.Numbers[1])}, string(f.Strings[0]), string(f.Strings[1])}
	return r, nil
}

// Next returns a frame that is valid until the next call, or io.EOF at the end
// of a sound part.
func (r *Reader) Next() (*Frame, error) {
	if err := r.readFrame(); err != nil {
		return nil, err
	}
	if r.frame.Kind != end {
		return &r.frame, nil
	}
	r.raw = r.raw[:0]
	if err := r.fill(4); err != nil {
		return nil, err
	}
	if _, err := r.in.ReadByte(); err != io.EOF || binary.BigEndian.Uint32(r.raw) != r.sum {
		return nil, ErrDamaged
	}
	return nil, io.EOF
}

// Each visits the remaining frames, until visit fails.
func (r *Reader) Each(visit func(*Frame) error) error {
	for {
		f, err := r.Next()
		if err == io.EOF {
			return nil
		}
		if err == nil {
			err = visit(f)
		}
		if err != nil {
			return err
		}
	}
}

func (r *Reader) readFrame() error {
	start, err := r.in.Peek(1 + binary.MaxVarintLen32)
	if err == io.EOF { // even the last frame is longer, with its checksum
		return ErrUnfinished
	} else if err != nil {
		return err
	}
	size, n := binary.Uvarint(start[1:])
	if n <= 0 || size > maxBody {
		return ErrDamaged
	}
	r.raw = r.raw[:0]
	if err := r.fill(1 + n + int(size)); err != nil {
		return err
	}
	r.sum = crc32.Update(r.sum, castagnoli(), r.raw)
	if !r.frame.decode(Kind(r.raw[0]), r.raw[1+n:]) {
		return ErrDamaged
	}
	return nil
}

// fill reads until raw has size bytes. It grows raw in steps, so that a damaged
// size costs no more memory than the file is long.
func (r *Reader) fill(size int) error {
	for len(r.raw) < size {
		have, step := len(r.raw), min(size-len(r.raw), 1<<20)
		r.raw = slices.Grow(r.raw, step)
		n, err := io.ReadFull(r.in, r.raw[have:have+step])
		if r.raw = r.raw[:have+n]; err == io.EOF || err == io.ErrUnexpectedEOF {
			return ErrUnfinished
		} else if err != nil {
			return err
		}
	}
	return nil
}
