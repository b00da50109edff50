package commands

import (
	"bufio"
	"errors"
	"io"
	"os"
	"runtime"

	"sigma/charset"
	"sigma/internal/markup"
	"sigma/internal/source"
)

// markedUp is what --markup learnt of an input.
type markedUp struct {
	kind     markup.Kind
	encoding *charset.Encoding // of the file itself
	fields   []markup.Field
	invalid  int64 // the file's offset of the first invalid byte read, or -1
	read     bool  // the input is the reading text; not so under --raw
}

// isReadingText reports whether the input stands for a file with other bytes.
func (in *input) isReadingText() bool {
	if in.marked != nil {
		return in.marked.read
	}
	return !in.original && in.file.Markup() != ""
}

// A shelf is a temporary file that holds reading texts end to end, so that
// neither memory nor descriptors grow with their number.
type shelf struct {
	file *os.File
	buf  *bufio.Writer
	end  int64
}

func (c *call) newShelf() (*shelf, error) {
	file, err := c.tempFile()
	return &shelf{file: file, buf: bufio.NewWriterSize(nil, 256<<10)}, err
}

// add stores a reading text, and returns it with its report.
func (s *shelf) add(r io.Reader, kind markup.Kind, encoding *charset.Encoding) (shelved, markup.Report, error) {
	w := io.NewOffsetWriter(s.file, s.end)
	s.buf.Reset(w)
	report, err := markup.Read(s.buf, r, kind, encoding)
	if err == nil {
		err = s.buf.Flush()
	}
	if err != nil {
		return shelved{}, report, err
	}
	size, err := w.Seek(0, io.SeekCurrent)
	text := shelved{io.NewSectionReader(s.file, s.end, size)}
	s.end += size
	return text, report, err
}

type shelved struct{ *io.SectionReader }

func (shelved) Close() error { return nil }

// readMarkup turns the inputs into their reading texts, a file to a core. Under
// raw it only takes their metadata. It returns those that could be read.
func (c *call) readMarkup(inputs []*input, kind string, raw bool) (_ []*input, err error) {
	c.spoolStreams(inputs)
	shelves := make([]*shelf, min(len(inputs), runtime.GOMAXPROCS(0)))
	for i := range shelves {
		if shelves[i], err = c.newShelf(); err != nil {
			return nil, err
		}
	}
	progress := c.progress(sizeOfInputs(inputs))
	defer c.screen.EndProgress()
	rivals := make([]*charset.Encoding, len(inputs))
	errs := inParallel(c.ctx, len(inputs), func(worker, i int) (err error) {
		in := inputs[i]
		defer progress(in.Size)
		if in.original || in.file.Markup() != "" {
			return nil // IMPORT has done it
		}
		rivals[i], err = c.readMarkupOf(in, shelves[worker], kind, raw)
		return err
	})
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	var read []*input
	for i, in := range inputs {
		if errs[i] != nil {
			c.failInput(in, errs[i])
			continue
		}
		if rivals[i] != nil {
			c.doubt(inputs)(i, in.marked.encoding, rivals[i])
		}
		if in.marked != nil && in.marked.invalid >= 0 {
			c.warnInvalid(in.Name, in.marked.encoding, in.marked.invalid)
		}
		read = append(read, in)
	}
	if len(read) == 0 && c.failed {
		return nil, errReported
	}
	return read, nil
}

// readMarkupOf does one input, and returns another encoding that fits it, if any.
func (c *call) readMarkupOf(in *input, s *shelf, name string, raw bool) (rival *charset.Encoding, err error) {
	r, err := in.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	guess := charset.Guess{Encoding: in.Encoding}
	if in.Encoding == nil || in.SkipBinary {
		found, err := charset.DetectReader(r, 0, in.Size)
		if err != nil {
			return nil, err
		}
		if found.Binary && in.SkipBinary && !isUTF16(in.Encoding) {
			return nil, source.ErrBinary
		}
		if in.Encoding == nil {
			guess = found
		}
	}
	var kind markup.Kind
	if name == "auto" {
		kind, err = markup.Detect(r, in.Size, guess.Encoding)
	} else {
		kind, err = markupKind(name)
	}
	if err != nil || kind == markup.None {
		return nil, err
	}

	if in.Encoding == nil && !raw {
		if guess, err = guess.WidenReader(r, in.Size); err != nil {
			return nil, err
		}
	}
	marked := &markedUp{kind: kind, encoding: guess.Encoding, invalid: -1, read: !raw}
	whole := source.Stoppable(c.ctx, io.NewSectionReader(r, 0, in.Size))
	if in.marked = marked; raw {
		report, err := markup.Read(io.Discard, whole, kind, guess.Encoding)
		marked.fields = report.Fields
		return nil, err
	}
	text, report, err := s.add(whole, kind, guess.Encoding)
	if err != nil {
		return nil, err
	}
	marked.fields, marked.encoding, marked.invalid = report.Fields, report.Encoding, report.Invalid
	in.Size, in.Encoding, in.SkipBinary = text.Size(), charset.UTF8, false
	in.Open = func() (source.Reader, error) { return text, nil }
	return guess.Rival, nil
}

func markupKind(name string) (markup.Kind, error) {
	for _, kind := range []markup.Kind{markup.Aozora, markup.TEI} {
		if string(kind) == name {
			return kind, nil
		}
	}
	return markup.None, errors.New("unknown markup " + name)
}
