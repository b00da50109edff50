package areas

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"sigma/areas/internal/disk"
	"sigma/charset"
)

// WriteOptions describe a new stored file. Other files ignore them.
type WriteOptions struct {
	// Encoding is remembered with the file. If nil, it is detected.
	Encoding *charset.Encoding

	// Pins are Pinnable files that stay readable through File.Pins after they
	// are changed or deleted. A hit list pins its sources.
	Pins []File

	// MetaOf, if set, is the file whose metadata the new one takes over.
	MetaOf *File
}

// A Writer writes one file, which appears whole at Commit or not at all. Only
// T, -, devices and pipes get their bytes at once. Writes to anything but a
// stored file are not buffered.
//
// A Writer holds no lock between calls, and any file can be read meanwhile,
// including the one that it will replace.
type Writer struct {
	ctx     context.Context
	store   *Store
	dst     Name
	opts    WriteOptions
	keepOld bool  // put an overwritten external file in the backup zone
	err     error // the first failure, which Commit repeats

	out   io.Writer
	text  *textWriter // out, for a stored file
	draft *disk.Draft // out, for an external file
}

// Create starts a file. Whatever has the name at Commit goes to the backup
// zone, an external file only under Config.KeepOverwritten.
func (s *Store) Create(ctx context.Context, dst Name, opts WriteOptions) (*Writer, error) {
	db, err := s.destination(dst)
	if err != nil {
		return nil, err
	}
	w := &Writer{ctx: ctx, store: s, dst: dst, opts: opts, keepOld: s.config.KeepOverwritten}
	switch {
	case db != nil:
		w.text = &textWriter{up: newUpload(ctx, db)}
		if err := w.text.up.err; err != nil {
			return nil, err
		}
		w.out = w.text
	case dst.Kind == External:
		if w.draft, err = disk.NewDraft(dst.Path); err != nil {
			return nil, named(dst.Path, err)
		}
		w.out = w.draft
	case s.config.Stdout == nil:
		w.out = io.Discard
	default:
		w.out = s.config.Stdout
	}
	return w, nil
}

// destination checks that a name can be written, and returns its database if
// it has one.
func (s *Store) destination(dst Name) (*database, error) {
	switch {
	case dst.Kind < External || dst.Kind > Backup:
		return nil, errors.New("the file name is empty")
	case dst.Kind < Memo:
		return nil, nil
	case dst.Depth < 0 || hasWildcards(dst.Owner+dst.Path):
		return nil, fmt.Errorf("%s: a name to write to cannot hold wildcards", dst)
	case dst.Kind == Backup:
		return nil, fmt.Errorf("%s: the backup zone takes only what is deleted or overwritten", dst)
	case dst.Kind.IsZone():
		return s.memo, nil
	}
	if _, err := storedName(dst.Path, dst); err != nil {
		return nil, err
	}
	if dst.Kind == Memo {
		return s.memo, nil
	}
	db := s.shared(dst.Owner)
	if db.foreign() {
		return nil, named(dst.String(), errForeign)
	}
	return db, nil
}

var errForeign = errors.New("only its owner can change a file in the SIGMA area")

// prepare does what must come before a change at dst.
func (s *Store) prepare(ctx context.Context, dst Name) error {
	if dst.Kind == Log {
		return s.adoptJournals(ctx)
	}
	return nil
}

// Write implements io.Writer.
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	if w.err != nil {
		return 0, w.err
	}
	if n, err = w.out.Write(p); err != nil {
		w.err = named(w.dst.String(), err)
	}
	return n, w.err
}

// SetPins replaces WriteOptions.Pins, for a caller that learns them as it writes.
func (w *Writer) SetPins(files []File) { w.opts.Pins = files }

// Commit puts the file in its place and ends the Writer.
func (w *Writer) Commit() error {
	defer w.Abort()
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	switch {
	case w.err != nil:
		return w.err
	case w.text != nil:
		return w.commitStored()
	case w.draft != nil:
		return w.commitExternal()
	}
	return nil
}

func (w *Writer) commitStored() error {
	e, err := w.text.finishWith(w.dst, w.opts)
	if err != nil {
		return err
	}
	if err := w.store.prepare(w.ctx, w.dst); err != nil {
		return err
	}
	return w.text.up.publish(func(c *change) error { return c.place(w.dst, e) })
}

func (w *textWriter) finishWith(dst Name, opts WriteOptions) (entry, error) {
	e, err := w.finishFile(dst, opts.Encoding)
	if err == nil {
		err = w.up.pin(&e, opts.Pins)
	}
	if from := opts.MetaOf; err == nil && from != nil && from.stored() {
		if meta, ok := from.entry().field(tagMeta); ok {
			e.addField(tagMeta, []byte(meta.rest))
		}
	}
	return e, err
}

func (w *Writer) commitExternal() error {
	if err := w.draft.Finish(); err != nil {
		return named(w.dst.Path, err)
	}
	if w.keepOld && w.draft.Target() != "" {
		if err := w.store.keepExternal(w.ctx, w.draft.Target()); err != nil {
			return err
		}
	}
	return named(w.dst.Path, w.draft.Commit())
}

// Abort discards the file. After Commit it does nothing, so it can be deferred.
func (w *Writer) Abort() {
	if w.text != nil {
		w.text.up.abort()
	}
	if w.draft != nil {
		w.draft.Discard()
	}
	w.text, w.draft, w.err = nil, nil, fs.ErrClosed
}
