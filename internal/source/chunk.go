package source

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"sync"
	"sync/atomic"

	"sigma/charset"
)

// A Chunk is a stretch of one text, with some of what surrounds it.
type Chunk struct {
	Text        int // the index of the text
	First, Last bool

	// Encoding is UTF-8 for as long as Undecided says that the text has been
	// plain ASCII, which reads the same in whatever it turns out to be.
	Encoding  *charset.Encoding
	Undecided bool
	// Rival is set, in the chunk that decided, if another encoding fits as well.
	Rival *charset.Encoding
	// BOM is the byte-order mark that was taken off the first chunk.
	BOM []byte

	// Bytes[From:To] is the chunk's own share: whole characters, in the shifts
	// FromShift and ToShift at its ends. Bytes begins on a boundary a few
	// characters earlier, in Shift, at Offset in the text. After To it holds
	// Job.Ahead bytes, unless the text ends first.
	Bytes                     []byte
	Offset                    int64
	From, To                  int
	Shift, FromShift, ToShift charset.Shift

	file  *file
	index int64 // within the text
	cut   int64 // where the chunk would begin if every byte were a boundary
	buf   []byte
	guess *charset.Guess // made while a stream was read
}

const (
	surroundings = 32 // bytes kept before a chunk, give or take a character
	behind       = 64 // bytes read before it, which covers those and detection
)

// errAbandoned ends the work on a chunk whose text or run has failed.
var errAbandoned = errors.New("abandoned")

// A file is the state that the chunks of one text share.
type file struct {
	text    *Text
	open    sync.Once
	reader  Reader
	mapping *mapping // nil unless the text is a large file
	stream  *stream
	err     error       // from opening
	decided atomic.Bool // some chunk has detected the encoding

	// These are guarded by the run's lock.
	sync     *monitor
	pending  int   // chunks handed out and not yet merged
	handed   bool  // no more will be
	brokenAt int64 // the index of the first chunk that failed
	reported bool
	place    relay[place]
	offset   relay[int64]
}

// A place is a character boundary, with what it takes to read on from there.
type place struct {
	offset    int64
	shift     charset.Shift
	encoding  *charset.Encoding
	undecided bool
}

// A relay passes a value from each chunk of a text to the next. Its sender
// began work first, so the receiver seldom has to wait.
type relay[T any] struct {
	to    int64 // the chunk that value is meant for
	value T
}

func (r *relay[T]) take(c *Chunk) (value T, err error) {
	if c.First {
		return value, nil
	}
	if err := c.file.sync.await(func() bool { return r.to == c.index || c.file.brokenAt < c.index }); err != nil {
		return value, err
	}
	defer c.file.sync.Unlock()
	if r.to != c.index {
		return value, errAbandoned
	}
	return r.value, nil
}

func (r *relay[T]) pass(c *Chunk, value T) {
	if !c.Last {
		c.file.sync.Lock()
		r.to, r.value = c.index+1, value
		c.file.sync.signal()
		c.file.sync.Unlock()
	}
}

// Relay settles what cannot be known from one chunk alone: how far a match
// that began in an earlier chunk reaches into this one. It calls step with the
// index in Bytes that the chunk before returned, or From if that is later.
// Either all chunks of a run call it once, or none does. Chunks wait for each
// other here, so step should be quick.
func (c *Chunk) Relay(step func(resume int) int) error {
	if c.First && c.Last {
		step(c.From)
		return nil
	}
	resume, err := c.file.offset.take(c)
	if err != nil {
		return err
	}
	c.file.offset.pass(c, c.Offset+int64(step(int(max(resume-c.Offset, int64(c.From))))))
	return nil
}

// ReaderAt returns the whole text, or nil if it is a stream. It can be used
// until the text's last chunk has been merged.
func (c *Chunk) ReaderAt() io.ReaderAt {
	if c.file.stream != nil {
		return nil
	}
	return c.file.reader
}

// read fills the chunk's buffer from a text that has a size.
func (c *Chunk) read(size, ahead int) error {
	f := c.file
	if f.open.Do(f.openSized); f.err != nil {
		return f.err
	}
	c.Offset = max(c.cut-behind, f.text.Start)
	end := min(c.cut+int64(size+ahead), f.text.Size)
	if c.Bytes = f.mapping.bytes(c.Offset, end); c.Bytes != nil {
		return nil
	}
	c.Bytes = c.room(int(end - c.Offset))
	n, err := f.reader.ReadAt(c.Bytes, c.Offset)
	switch {
	case n == len(c.Bytes):
		return nil
	case err == io.EOF:
		return ErrShrunk
	}
	return err
}

func (f *file) openSized() {
	if f.reader, f.err = f.text.Open(); f.err != nil {
		f.reader = nil
		return
	}
	f.mapping = newMapping(f.reader, f.text.Size)
}

func (c *Chunk) room(n int) []byte {
	if cap(c.buf) < n {
		c.buf = make([]byte, max(n+behind, 2*cap(c.buf)))
	}
	return c.buf[:n]
}

// locate finds the chunk's encoding and boundaries, and tells the next chunk.
func (c *Chunk) locate(size int) error {
	f := c.file
	plain := 0 // measured before waiting, so that chunks do it side by side
	if !f.decided.Load() && (f.text.Encoding == nil || c.First && f.text.SkipBinary) {
		plain = charset.Plain(c.Bytes)
	}
	start, err := f.place.take(c)
	if err != nil {
		return err
	}
	if c.First {
		start = place{offset: f.text.Start, shift: f.text.Shift, encoding: cmp.Or(f.text.Encoding, charset.UTF8), undecided: f.text.Encoding == nil}
	}
	if start.undecided || c.First && f.text.SkipBinary {
		if err := c.decide(&start, plain); err != nil {
			return err
		}
	}
	enc := start.encoding
	if bom := enc.BOM(); c.First && f.text.Start == 0 && bom != nil && bytes.HasPrefix(c.Bytes, bom) {
		c.BOM, start.offset = bom, int64(len(bom))
	}
	c.Bytes, c.Offset = c.Bytes[start.offset-c.Offset:], start.offset
	c.Encoding, c.Undecided, c.Shift = enc, start.undecided, start.shift
	c.From, c.FromShift = enc.Sync(c.Bytes, c.Shift, int(max(c.cut-c.Offset, 0)))
	if c.Last {
		_, c.ToShift = enc.Sync(c.Bytes, c.Shift, len(c.Bytes))
		c.To = len(c.Bytes)
		return nil
	}
	end := int(max(c.cut+int64(size)-c.Offset, 0))
	kept, shift := enc.Sync(c.Bytes, c.Shift, max(end-surroundings, 0))
	f.place.pass(c, place{c.Offset + int64(kept), shift, enc, start.undecided})
	c.To, c.ToShift = enc.Sync(c.Bytes[kept:], shift, end-kept)
	c.To += kept
	return nil
}

// decide detects the encoding at the first chunk that is not plain ASCII, so
// that an ASCII text is not read twice.
func (c *Chunk) decide(p *place, plain int) (err error) {
	text := c.file.text
	var guess charset.Guess
	switch {
	case plain == len(c.Bytes):
		return nil
	case c.guess != nil:
		guess = *c.guess
	case c.First && c.Last:
		guess = charset.Detect(c.Bytes)
	default:
		if guess, err = charset.DetectReader(c.file.reader, c.Offset+int64(plain), text.Size); err != nil {
			return err
		}
	}
	if guess.Binary && text.SkipBinary && text.Encoding != charset.UTF16LE && text.Encoding != charset.UTF16BE {
		return ErrBinary
	}
	if p.undecided {
		p.encoding, p.undecided, c.Rival = guess.Encoding, false, guess.Rival
		c.file.decided.Store(true)
	}
	return nil
}

func (f *file) close() {
	f.mapping.close()
	if f.reader != nil {
		f.reader.Close()
	}
	if f.stream != nil && f.stream.reader != nil {
		f.stream.reader.Close()
	}
}
