package commands

import (
	"bufio"
	"errors"
	"io"
	"os"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/table"
)

// An output is a command's result on its way to a file or to standard output.
// Defer abort; a file appears only at commit, and then whole.
type output struct {
	textWriter
	c     *call
	buf   *bufio.Writer
	file  *areas.Writer // nil for standard output
	spool *os.File      // holds standard output back until commit

	lineEnd []byte // encoded

	table     *table.Writer
	converter *charset.Converter // between the table and buf
}

// createOutput starts the output that spec describes. T is UTF-8. Anything else
// gets the encoding of --to, or else the one that inputEncoding returns.
func (c *call) createOutput(spec outputSpec, inputEncoding func() *charset.Encoding) (*output, error) {
	o := &output{c: c, buf: c.stdout}
	toTerminal := spec.name.Kind == 0 || spec.name.Kind == areas.Terminal
	switch {
	case spec.to != nil && spec.to != charset.UTF8 && spec.name.Kind == areas.Terminal:
		return nil, errors.New("--to needs a file, or - for standard output: T is always UTF-8")
	case spec.to != nil:
		o.to = spec.to
	case toTerminal:
		o.to = charset.UTF8
	default:
		o.to = inputEncoding()
	}

	var err error
	switch {
	case !toTerminal && spec.name.Kind != areas.Standard:
		if o.file, err = c.store.Create(c.ctx, spec.name, areas.WriteOptions{Encoding: o.to, MetaOf: spec.metaOf}); err != nil {
			return nil, err
		}
		o.buf = bufio.NewWriterSize(o.file, 256<<10)
	case o.to.BOM() == nil:
		// Not Unicode, so a character may yet be refused, and then nothing must have been written.
		if o.spool, err = c.tempFile(); err != nil {
			return nil, err
		}
		o.buf = bufio.NewWriterSize(o.spool, 256<<10)
	}
	o.w = o.buf
	o.lineEnd, _ = o.encode(nil, "\n") // every encoding has it
	if o.to != charset.UTF8 && !spec.noBOM {
		o.buf.Write(o.to.BOM()) // UTF-16 is hard to recognise without it
	}
	return o, nil
}

// inUTF8 is the inputEncoding of results that quote no input.
func inUTF8() *charset.Encoding { return charset.UTF8 }

// startTable makes the output a table, which commit ends.
func (o *output) startTable(format table.Format, columns ...string) *table.Writer {
	o.converter = charset.NewConverter(o.buf, charset.UTF8, o.to)
	var w io.Writer = o.converter
	if o.to != charset.UTF8 {
		w = &withoutBOM{w: w}
	}
	o.table = table.NewWriter(w, format, columns...)
	return o.table
}

// withoutBOM drops the mark that starts a CSV, which only UTF-8 needs.
type withoutBOM struct {
	w       io.Writer
	started bool
}

func (b *withoutBOM) Write(p []byte) (int, error) {
	if b.started {
		return b.w.Write(p)
	}
	b.started = true
	_, err := io.WriteString(b.w, strings.TrimPrefix(string(p), "\uFEFF"))
	return len(p), err
}

// showNow lets a person at the screen see a result as soon as it is found.
func (o *output) showNow() error {
	if o.c.onScreen && o.buf == o.c.stdout {
		return o.buf.Flush()
	}
	return nil
}

// finishLine ends an unfinished last line where prompts are shown, since it
// would run into the next one. Elsewhere the output stays exact.
func (o *output) finishLine() {
	if o.buf == o.c.stdout && (o.c.onScreen || o.c.inShell && o.c.showsPrompts()) {
		o.buf.WriteByte('\n')
	}
}

func (o *output) commit() error {
	if o.table != nil {
		if err := o.table.Close(); err != nil {
			return err
		}
		if err := o.converter.Close(); err != nil {
			return err
		}
	}
	if err := o.buf.Flush(); err != nil {
		return err
	}
	if err := o.c.ctx.Err(); err != nil {
		return err
	}
	switch {
	case o.file != nil:
		return o.file.Commit()
	case o.spool != nil:
		if _, err := o.spool.Seek(0, io.SeekStart); err != nil {
			return err
		}
		_, err := io.Copy(o.c.stdout, o.spool)
		return err
	}
	return nil
}

// abort discards whatever commit has not published.
func (o *output) abort() {
	if o.file != nil {
		o.file.Abort()
	}
}
