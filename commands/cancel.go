package commands

import (
	"context"
	"io"
	"os"
)

// cancellable makes the reads of a pipe or a terminal end when ctx does.
// Other readers never wait long, and are returned as they are.
func cancellable(ctx context.Context, r io.Reader) io.Reader {
	f, ok := r.(*os.File)
	if !ok {
		return r
	}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		return r
	}
	return &cancelReader{ctx: ctx, file: f, done: make(chan error, 1)}
}

type cancelReader struct {
	ctx  context.Context
	file *os.File
	buf  []byte // an abandoned read must not write into the caller's memory
	done chan error
}

func (r *cancelReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	if r.buf == nil {
		r.buf = make([]byte, 256<<10)
	}
	var n int
	go func() {
		var err error
		n, err = r.file.Read(r.buf[:min(len(p), len(r.buf))])
		r.done <- err
	}()
	select {
	case err := <-r.done:
		return copy(p, r.buf[:n]), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}
