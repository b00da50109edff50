package areas

import (
	"context"
	"fmt"
	"io"
	"io/fs"
)

// A Batch stores many files at once: they appear together at Commit or not at
// all. Small files are packed together and share transactions, so this is far
// quicker than a Writer for each. A Batch is not safe for concurrent use.
type Batch struct {
	ctx   context.Context
	store *Store
	up    *upload // from the first file on
	files []batchFile
	tail  []byte // reused for small files
	space []byte // reused for copying
	err   error
}

type batchFile struct {
	dst   Name
	entry entry
}

// NewBatch starts a batch.
func (s *Store) NewBatch(ctx context.Context) *Batch {
	return &Batch{ctx: ctx, store: s, space: make([]byte, 64<<10)}
}

// Add reads one more file. All files must go to one database: that of the MEMO
// area or one's own in the SIGMA area. If Add fails, the file is left out and
// the batch can go on.
func (b *Batch) Add(dst Name, content io.Reader, opts WriteOptions) error {
	if err := b.admit(dst); err != nil {
		return err
	}
	w := textWriter{up: b.up, tail: b.tail[:0]}
	b.tail = nil
	if _, err := io.CopyBuffer(&w, content, b.space); err != nil {
		return err
	}
	e, err := w.finishWith(dst, opts)
	if err != nil {
		return err
	}
	b.tail = w.tail // nil if it became a chunk
	b.files = append(b.files, batchFile{dst, e})
	return nil
}

// admit checks that the batch can take a file named dst.
func (b *Batch) admit(dst Name) error {
	if b.err != nil {
		return b.err
	}
	db, err := b.store.destination(dst)
	switch {
	case err != nil:
		return err
	case db == nil || b.up != nil && db != b.up.db:
		return fmt.Errorf("%s: the files of a batch must be stored in one area", dst)
	case b.up == nil:
		b.up = newUpload(b.ctx, db)
	}
	return b.store.prepare(b.ctx, dst)
}

// Commit names the files, in the order of Add, and ends the Batch.
func (b *Batch) Commit() error {
	defer b.Abort()
	if b.err != nil || len(b.files) == 0 {
		return b.err
	}
	return b.up.publish(func(c *change) error {
		for _, f := range b.files {
			if err := c.place(f.dst, f.entry); err != nil {
				return err
			}
		}
		return nil
	})
}

// Abort discards the files. After Commit it does nothing, so it can be deferred.
func (b *Batch) Abort() {
	if b.up != nil {
		b.up.abort()
	}
	b.up, b.files, b.err = nil, nil, fs.ErrClosed
}
