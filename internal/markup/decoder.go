package markup

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"sync"

	"sigma/charset"
	"sigma/internal/utf8check"
)

const chunkSize = 64 << 10

// A decoder delivers its input in chunks of UTF-8 with LF line ends.
// Invalid bytes are kept, so that whoever shows the text can warn of them.
type decoder struct {
	r       io.Reader
	conv    charset.Converter
	raw     [chunkSize]byte
	unread  []byte // the part of raw not yet converted
	text    []byte
	afterCR bool // the last chunk ended in CR, so an LF may follow
	atEOF   bool
	done    bool

	encoding *charset.Encoding
	bom      int
	// UTF-8 needs no conversion, so it is checked here.
	unchecked []byte // the last character, which the next chunk may continue
	checked   int64
	invalid   int64
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

func openDecoder(r io.Reader, enc *charset.Encoding, isXML bool) (*decoder, error) {
	d := decoders.Get().(*decoder)
	d.r, d.text, d.afterCR, d.atEOF, d.done = r, d.text[:0], false, false, false
	err := d.fill()
	enc, bom := byteOrder(d.unread, enc)
	d.unread = d.unread[bom:]
	if err == nil && isXML && bom == 0 {
		enc, err = declaredEncoding(d.unread, enc)
	}
	if err != nil {
		d.release()
		return nil, err
	}
	d.encoding, d.bom, d.unchecked, d.checked, d.invalid = enc, bom, d.unchecked[:0], 0, -1
	d.conv.Reset(d, enc, charset.UTF8)
	return d, nil
}

func (d *decoder) release() {
	d.r = nil
	decoders.Put(d)
}

// fill avoids io.ReadFull, which would report a truncated archive member and
// a short last chunk by the same error.
func (d *decoder) fill() error {
	size := 0
	for size < len(d.raw) && !d.atEOF {
		n, err := d.r.Read(d.raw[size:])
		size += n
		if d.atEOF = err == io.EOF; err != nil && !d.atEOF {
			return err
		}
	}
	d.unread = d.raw[:size]
	return nil
}

// next returns the last keep bytes of the previous chunk and then new text.
// At the end it returns only the kept bytes, and io.EOF.
func (d *decoder) next(keep int) ([]byte, error) {
	d.text = append(d.text[:0], d.text[len(d.text)-keep:]...)
	if d.done {
		return d.text, io.EOF
	}
	if len(d.unread) == 0 {
		if err := d.fill(); err != nil {
			return nil, err
		}
	}
	if d.encoding == charset.UTF8 && d.invalid < 0 {
		d.checkUTF8()
	}
	_, err := d.conv.Write(d.unread)
	d.unread = nil
	if d.done = d.atEOF; d.done && err == nil {
		err = d.conv.Close()
	}
	return d.text, err
}

func (d *decoder) checkUTF8() {
	text := append(d.unchecked, d.unread...)
	whole := len(text)
	if !d.atEOF {
		whole, _ = charset.UTF8.Sync(text, 0, whole)
	}
	if !utf8check.Valid(text[:whole]) {
		_, _, at := charset.UTF8.AppendUTF8(nil, text[:whole], 0)
		d.invalid = d.checked + int64(at)
	}
	d.checked += int64(whole)
	d.unchecked = append(text[:0], text[whole:]...)
}

// firstInvalid returns the input's offset of the first invalid byte so far, or -1.
func (d *decoder) firstInvalid() int64 {
	at := max(d.invalid, d.conv.Invalid())
	if at < 0 {
		return -1
	}
	return int64(d.bom) + at
}

// Write takes the converter's output and makes its line ends LF.
func (d *decoder) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		if d.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		i := bytes.IndexByte(rest, '\r')
		if d.afterCR = i >= 0; i < 0 {
			d.text = append(d.text, rest...)
			break
		}
		d.text = append(append(d.text, rest[:i]...), '\n')
		rest = rest[i+1:]
	}
	return len(p), nil
}

// byteOrder returns the encoding of a file and the size of its byte-order mark.
func byteOrder(head []byte, enc *charset.Encoding) (*charset.Encoding, int) {
	for _, e := range [...]*charset.Encoding{charset.UTF8, charset.UTF16LE, charset.UTF16BE} {
		if bom := e.BOM(); bytes.HasPrefix(head, bom) {
			return e, len(bom)
		}
	}
	if enc == nil {
		return charset.UTF8, 0
	}
	return enc, 0
}

var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']`)
})

// declaredEncoding returns the encoding that an XML declaration names, or enc.
func declaredEncoding(head []byte, enc *charset.Encoding) (*charset.Encoding, error) {
	m := declaration().FindSubmatch(head[:min(len(head), 256)])
	if m == nil {
		return enc, nil
	}
	declared, err := charset.Lookup(string(m[1]))
	if err != nil {
		return nil, fmt.Errorf("line 1: XML declaration: %w", err)
	}
	// Converting a file leaves its declaration behind. One that is legible as
	// ASCII is not in UTF-16, and other encodings do not pass for UTF-8.
	if declared == charset.UTF16LE || declared == charset.UTF16BE {
		return enc, nil
	}
	if declared != charset.UTF8 && enc == charset.UTF8 && charset.Plain(head) < len(head) &&
		charset.Detect(head).Encoding == charset.UTF8 {
		return enc, nil
	}
	return declared, nil
}
