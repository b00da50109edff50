package areas

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync/atomic"

	"sigma/areas/internal/disk"
)

// A Reader reads one file. ReadAt is safe for concurrent use; Read and Close
// are not. Errors name the file, and every read fails once the context given
// to Open is done.
type Reader struct {
	ctx    context.Context
	file   File
	size   int64
	next   int64 // where Read goes on
	closed atomic.Bool

	text   text        // of a stored file
	handle disk.Handle // of a regular external file
	stream io.Reader   // of anything else
}

// Open opens the file. For a stored file it does no I/O and takes no lock.
func (f File) Open(ctx context.Context) (*Reader, error) {
	if err := f.Err(); err != nil {
		return nil, err
	}
	r := &Reader{ctx: ctx, file: f, size: f.size}
	var err error
	switch {
	case f.decoded: // it has passed its checksum too
		r.text, _ = f.text()
	case f.stored():
		var e entry
		e, err = decodeEntry(f.record)
		r.text, r.size = e.text, e.text.size
	case f.kind == External && f.size >= 0:
		r.handle, err = disk.Open(f.record)
	case f.kind == External:
		r.stream, err = os.Open(f.record)
	case f.db == nil:
		return nil, fs.ErrInvalid
	default:
		if r.stream = f.db.store.config.Stdin; r.stream == nil {
			r.stream = strings.NewReader("")
		}
	}
	if err != nil {
		return nil, named(f.String(), err)
	}
	return r, nil
}

// Size is the file's length when it was found, and reading ends there. It is
// -1 for a stream, which has only Read.
func (r *Reader) Size() int64 { return r.size }

// Descriptor returns the operating system's descriptor of a regular external
// file, so that it can be mapped. It is valid until Close.
func (r *Reader) Descriptor() (fd uintptr, ok bool) {
	return r.handle.Descriptor(), r.file.kind == External && r.stream == nil
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	if r.stream == nil {
		n, err := r.ReadAt(p, r.next)
		r.next += int64(n)
		reportProgress(r.ctx, n)
		return n, err
	}
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.stream.Read(p)
	if err != nil && err != io.EOF {
		err = named(r.file.String(), err)
	}
	return n, err
}

// ReadAt implements io.ReaderAt. Stored text is checked as it is read, which
// is cheapest from one multiple of 8 KB to another.
func (r *Reader) ReadAt(p []byte, off int64) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n := int(max(0, min(int64(len(p)), r.size-off)))
	var err error
	switch {
	case r.closed.Load():
		err = fs.ErrClosed
	case r.stream != nil:
		err = errors.New("a stream can only be read in order")
	case off < 0:
		err = fs.ErrInvalid
	case n == 0:
	case r.file.stored():
		err = r.file.db.readText(r.ctx, r.text, p, n, off)
	default:
		if _, err = r.handle.ReadAt(p[:n], off); err == io.EOF {
			err = errChanged
		}
	}
	switch {
	case err != nil:
		return 0, named(r.file.String(), err)
	case n < len(p):
		return n, io.EOF
	}
	return n, nil
}

// Close closes the file, though never standard input.
func (r *Reader) Close() error {
	switch {
	case r.closed.Swap(true) || r.file.kind != External:
		return nil
	case r.stream != nil:
		return r.stream.(*os.File).Close()
	}
	return r.handle.Close()
}

// readerOf reads any text of a database; errors bear the name of f.
func readerOf(ctx context.Context, f File, t text) *Reader {
	return &Reader{ctx: ctx, file: f, text: t, size: t.size}
}

// copyTo writes the whole file to w.
func (f File) copyTo(ctx context.Context, w io.Writer) error {
	r, err := f.Open(ctx)
	if err != nil {
		return err
	}
	defer r.Close()
	return r.copyTo(w)
}

func (r *Reader) copyTo(w io.Writer) error {
	size := int64(256 << 10)
	if r.size >= 0 {
		size = min(size, r.size+1)
	}
	// Hiding any ReadFrom method keeps the reads large and aligned.
	_, err := io.CopyBuffer(struct{ io.Writer }{w}, r, make([]byte, size))
	return err
}
