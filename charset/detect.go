package charset

import (
	"bytes"
	"io"
	"sync"
)

// DetectWindow is how far past the first byte that is not [Plain] detection
// looks at most. It seldom needs more than a kilobyte.
const DetectWindow = 1 << 20

// A Guess is the result of detection.
type Guess struct {
	Encoding *Encoding // never nil; UTF8 for a binary file
	BOM      int       // the length of the byte-order mark, or 0
	Binary   bool      // the file is not text
	Rival    *Encoding // an encoding that fits about as well, or nil
}

// Detect guesses the encoding of the file that begins with text. Its Encoding is
// one of the package's variables; text that is empty or all [Plain] is UTF-8.
func Detect(text []byte) Guess {
	src := source{data: text, size: int64(len(text))}
	return src.detect(0)
}

// DetectReader is [Detect] for a file of the given size, of which it reads only
// what it needs. The bytes before from must be [Plain]; saying so saves reading
// them and does not change the answer.
func DetectReader(r io.ReaderAt, from, size int64) (Guess, error) {
	buffer := readBuffers.Get().(*[maxRead]byte)
	defer readBuffers.Put(buffer)
	src := source{reader: r, buffer: buffer[:], size: size}
	guess := src.detect(min(max(from, 0), size))
	return guess, src.err
}

const (
	minRead = 1 << 10
	maxRead = 64 << 10

	lookBack = 32 // plain bytes weighed too: they give context, and may be UTF-16
	round    = 32 // bytes weighed between looks at the standings
	maxUnit  = 4  // the longest code or shift code
)

var readBuffers = sync.Pool{New: func() any { return new([maxRead]byte) }}

// A source is a file, either all in data or read piece by piece.
type source struct {
	data   []byte
	start  int64 // the offset of data
	size   int64
	reader io.ReaderAt
	buffer []byte
	err    error
}

// bytesAt returns bytes from offset on: at least n unless the file ends first.
// A failed read ends the file.
func (s *source) bytesAt(offset int64, n int) []byte {
	if s.reader != nil && offset < s.size && (offset < s.start || min(offset+int64(n), s.size) > s.start+int64(len(s.data))) {
		want := min(max(4*int64(len(s.data)), minRead, int64(n)), maxRead, s.size-offset)
		got, err := s.reader.ReadAt(s.buffer[:want], offset)
		if int64(got) < want {
			s.size = offset + int64(got)
			if err != io.EOF {
				s.err = err
			}
		}
		s.start, s.data = offset, s.buffer[:got]
	}
	if offset >= s.size {
		return nil
	}
	return s.data[offset-s.start:]
}

// skipPlain returns the offset of the first byte from offset on that is not
// plain, or the lesser of limit and the size.
func (s *source) skipPlain(offset, limit int64) int64 {
	for offset < min(limit, s.size) {
		data := s.bytesAt(offset, 1)
		data = data[:min(int64(len(data)), limit-offset)]
		n := Plain(data)
		if offset += int64(n); n < len(data) {
			break
		}
	}
	return offset
}

func (s *source) detect(from int64) Guess {
	// Starting a little early lets one read serve for the look back too.
	first := s.skipPlain(max(from-lookBack-1, 0), s.size)
	if first >= s.size {
		return Guess{Encoding: UTF8}
	}
	at := max(first-lookBack, 0) &^ 1
	if at == 0 {
		if guess, ok := bySignature(s.bytesAt(0, lookBack)); ok {
			return guess
		}
	}
	s.size = min(s.size, first+DetectWindow)

	start, c := at, newContest()
	for at < s.size && !c.decided() {
		data := s.bytesAt(at, round+maxUnit)
		data = data[:min(int64(len(data)), s.size-at)]
		c.weigh(data, min(len(data), round))
		at += round
		if c.ignoresPlain() && !c.decided() {
			// Stop one short: that byte is the context of the next.
			if n := s.skipPlain(at, s.size) - 1 - at; n > maxUnit {
				c.skip()
				at += n
			}
		}
	}
	guess := c.guess()
	if guess.Encoding == UTF8 {
		return guess
	}
	sample := s.bytesAt(start, refineSample)
	sample = sample[:min(int64(len(sample)), refineSample, max(s.size-start, 0))]
	return refine(guess, sample, start+int64(len(sample)) < s.size)
}

// binarySignatures begin the formats whose first bytes might pass for text.
var binarySignatures = [...]string{
	"\x1F\x8B\x08", "PK\x03\x04", "PK\x05\x06", "\xFD7zXZ\x00", "\x28\xB5\x2F\xFD", "7z\xBC\xAF", "BZh91AY&SY",
	"\x7FELF", "%PDF-", "\x89PNG\r\n", "\xFF\xD8\xFF", "GIF87a", "GIF89a",
	"\xFF\xFE\x00\x00", "\x00\x00\xFE\xFF", // UTF-32, which is not supported
}

func bySignature(head []byte) (Guess, bool) {
	for _, sig := range &binarySignatures {
		if len(head) >= len(sig) && head[0] == sig[0] && string(head[:len(sig)]) == sig {
			return Guess{Encoding: UTF8, Binary: true}, true
		}
	}
	for _, e := range [...]*Encoding{UTF8, UTF16LE, UTF16BE} {
		if bom := e.BOM(); bytes.HasPrefix(head, bom) {
			return Guess{Encoding: e, BOM: len(bom)}, true
		}
	}
	return Guess{}, false
}
