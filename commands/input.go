package commands

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/source"
)

// An input is one file that a command reads. Engines take it as a source.Text.
type input struct {
	source.Text
	file     areas.File
	original bool      // file is the Original of an imported file with markup
	marked   *markedUp // nil unless --markup found some
}

// inputs returns the files that the names mean, in order. A name that cannot be
// resolved fails the command but not the other names. If it leaves nothing to
// read there is an error, so that no empty result overwrites a file. The
// encoding may be nil.
func (c *call) inputs(names []areas.Name, encoding *charset.Encoding) ([]*input, error) {
	var inputs []*input
	for _, name := range names {
		files, err := c.store.Expand(c.ctx, name)
		if err != nil {
			c.fail(err)
		}
		for _, file := range files {
			if err := refuseHitList(file); err != nil {
				c.fail(err)
				continue
			}
			inputs = append(inputs, c.newInput(file, encoding))
		}
	}
	if len(inputs) == 0 && c.failed {
		return nil, errReported
	}
	return inputs, nil
}

func refuseHitList(file areas.File) error {
	if file.Kind() == areas.Index {
		return fmt.Errorf("%s is a hit list, not a text; REFILE --from %[1]s prints its records", file)
	}
	return nil
}

func (c *call) newInput(file areas.File, encoding *charset.Encoding) *input {
	if encoding != nil && file.Markup() != "" {
		encoding = nil // a reading text is UTF-8, whatever its original is in
	}
	return c.inputIn(file, encoding)
}

func (c *call) newOriginalInput(file areas.File, encoding *charset.Encoding) *input {
	in := c.inputIn(file.Original(), encoding)
	in.original = true
	return in
}

func (c *call) inputIn(file areas.File, encoding *charset.Encoding) *input {
	if guess, ok := file.Encoding(); encoding == nil && ok && !guess.Binary {
		encoding = guess.Encoding
	}
	ctx := c.ctx
	return &input{file: file, Text: source.Text{
		Name: file.String(), Size: file.Size(), Encoding: encoding, SkipBinary: file.InFolder(),
		Open:   func() (source.Reader, error) { return file.Open(ctx) },
		Stream: func() (io.ReadCloser, error) { return file.Open(ctx) },
	}}
}

func textsOf(inputs []*input) []source.Text {
	texts := make([]source.Text, len(inputs))
	for i, in := range inputs {
		texts[i] = in.Text
	}
	return texts
}

// failInput reports that one input could not be read. A binary file in a folder
// is only mentioned.
func (c *call) failInput(in *input, err error) {
	if _, named := errors.AsType[*fs.PathError](err); !named && !strings.Contains(err.Error(), in.Name) {
		err = fmt.Errorf("%s: %w", in.Name, err)
	}
	if errors.Is(err, source.ErrBinary) {
		c.report(err)
	} else {
		c.fail(err)
	}
}

// doubt returns what an engine calls for an input whose encoding is ambiguous.
func (c *call) doubt(inputs []*input) func(text int, used, rival *charset.Encoding) {
	return func(text int, used, rival *charset.Encoding) {
		c.warn("%s: read as %s, but it may be %s; --encoding settles it", inputs[text].Name, used.Name(), rival.Name())
	}
}

// commonEncoding returns the inputs' encoding, or UTF-8 if they differ. An input
// that cannot be read is left for the command's real work to report.
func (c *call) commonEncoding(inputs []*input) *charset.Encoding {
	var common *charset.Encoding
	for _, in := range inputs {
		if in.Encoding == nil {
			text, err := c.openText(in)
			if err != nil {
				continue
			}
			text.Close()
		}
		if common != nil && common != in.Encoding {
			return charset.UTF8
		}
		common = in.Encoding
	}
	if common == nil {
		return charset.UTF8
	}
	return common
}

// An openedText is a whole input, after its byte-order mark.
type openedText struct {
	excerpt
	io.Closer
}

// openText opens an input and settles its encoding.
func (c *call) openText(in *input) (*openedText, error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	if in.Size < 0 {
		c.spool(in)
	}
	r, err := in.Open()
	if err != nil {
		return nil, err
	}
	if in.Encoding == nil {
		guess, err := charset.DetectReader(r, 0, in.Size)
		if err == nil && guess.Binary && in.SkipBinary {
			err = source.ErrBinary
		}
		if err != nil {
			r.Close()
			return nil, err
		}
		in.Encoding = guess.Encoding
	}

	var start int64
	bom := in.Encoding.BOM()
	head := make([]byte, len(bom))
	if n, _ := r.ReadAt(head, 0); bytes.Equal(head[:n], bom) { // a failure shows at the next read
		start = int64(n)
	}
	body := source.Stoppable(c.ctx, io.NewSectionReader(r, start, in.Size-start))
	return &openedText{excerpt{Reader: body, file: in.Name, offset: start, encoding: in.Encoding}, r}, nil
}

// spool moves a stream into a temporary file that lasts as long as the command,
// since the byte that tells its encoding may be the last. A failure is left for
// Open to report, because the stream cannot be tried again.
func (c *call) spool(in *input) {
	temp, err := c.tempFile()
	if err == nil {
		var stream io.ReadCloser
		if stream, err = in.Stream(); err == nil {
			in.Size, err = io.Copy(temp, source.Stoppable(c.ctx, stream))
			stream.Close()
		}
	}
	in.Size = max(in.Size, 0)
	in.Open = func() (source.Reader, error) { return keptOpen{temp}, err }
}

// spoolStreams makes the inputs safe to open again, and from any goroutine.
func (c *call) spoolStreams(inputs []*input) {
	for _, in := range inputs {
		if in.Size < 0 {
			c.spool(in)
		}
	}
}

type keptOpen struct{ *os.File }

func (keptOpen) Close() error { return nil }

// readText returns the whole of one file in UTF-8: a procedure, a list of keywords.
func (c *call) readText(name areas.Name) (string, error) {
	const limit = 256 << 20
	file, err := c.store.Find(c.ctx, name)
	if err == nil {
		err = refuseHitList(file)
	}
	if err != nil {
		return "", err
	}
	in := c.newInput(file, nil)
	text, err := c.openText(in)
	if err != nil {
		return "", err
	}
	defer text.Close()
	if in.Size > limit {
		return "", fmt.Errorf("%s is too large for this use: the limit is %d MB", in.Name, limit>>20)
	}
	var out strings.Builder
	err = c.copyText(&textWriter{w: &out, to: charset.UTF8}, text.excerpt)
	return out.String(), err
}
