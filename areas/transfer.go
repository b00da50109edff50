package areas

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
)

// Copy gives dst the bytes of src. Within one database it copies no text.
func (s *Store) Copy(ctx context.Context, src File, dst Name) error {
	if err := src.Err(); err != nil {
		return err
	}
	db, err := s.destination(dst)
	if err != nil {
		return err
	}
	if db == nil {
		return s.copyOut(ctx, src, dst)
	}
	up := newUpload(ctx, db)
	defer up.abort()
	var e entry
	if src.isIn(db) {
		e, err = decodeEntry(src.record)
	} else {
		e, err = up.importFile(src)
	}
	if err != nil {
		return err
	}
	if err := s.prepare(ctx, dst); err != nil {
		return err
	}
	err = up.publish(func(c *change) error { return c.place(dst, e) })
	if err == errGone {
		return named(src.String(), err)
	}
	return err
}

func (s *Store) copyOut(ctx context.Context, src File, dst Name) error {
	w, err := s.Create(ctx, dst, WriteOptions{})
	if err != nil {
		return err
	}
	defer w.Abort()
	if err := src.copyTo(ctx, w); err != nil {
		return err
	}
	return w.Commit()
}

// Move is Copy, after which src is gone; it does not go to the backup zone,
// unless dst is a stream that keeps nothing. Within one database, Move is one
// step. Otherwise the source is removed once the copy is safe, so a crash
// between the two leaves both.
func (s *Store) Move(ctx context.Context, src File, dst Name) error {
	if err := errors.Join(src.Err(), src.removable()); err != nil {
		return err
	}
	db, err := s.destination(dst)
	if err != nil {
		return err
	}
	if err := s.prepare(ctx, dst); err != nil {
		return err
	}
	if db != nil && src.stored() && src.db.path == db.path {
		return db.update(ctx, func(c *change) error { return c.move(src, dst) })
	}
	lasting := db != nil
	if dst.Kind == External {
		target, err := os.Stat(dst.Path)
		lasting = errors.Is(err, fs.ErrNotExist) || err == nil && target.Mode().IsRegular()
		if err == nil && src.kind == External && isFile(src.record, target) {
			return named(src.record, errors.New("source and destination are the same file"))
		}
	}
	if dst.Kind == External && src.kind == External && renameToNew(src.record, dst.Path) {
		return nil
	}
	if err := s.Copy(ctx, src, dst); err != nil {
		return err
	}
	// The copy is there, so it is too late to give up.
	ctx = context.WithoutCancel(ctx)
	switch {
	case !lasting:
		return s.Delete(ctx, src)
	case src.kind == External:
		return removeExternal(src)
	}
	return src.db.update(ctx, func(c *change) error {
		if err := c.expect(src); err != nil {
			return err
		}
		_, _, err := c.unlink(src.kind, src.key())
		return err
	})
}

func isFile(path string, other fs.FileInfo) bool {
	info, err := os.Stat(path)
	return err == nil && os.SameFile(info, other)
}

// renameToNew moves a regular file to an unused path, if that needs no copy.
func renameToNew(from, to string) bool {
	source, err := os.Lstat(from)
	if err != nil || !source.Mode().IsRegular() {
		return false
	}
	_, err = os.Lstat(to)
	return errors.Is(err, fs.ErrNotExist) && os.Rename(from, to) == nil
}

// move reads dst as the zones stand before the move.
func (c *change) move(src File, dst Name) error {
	if err := c.expect(src); err != nil {
		return err
	}
	key, err := c.keyOf(dst)
	if err != nil {
		return err
	}
	// If dst is src itself, its key is free by the time it is placed.
	e, _, err := c.unlink(src.kind, src.key())
	if err != nil {
		return err
	}
	return c.placeAt(dst, key, e)
}

func (f File) removable() error {
	switch {
	case f.stored() && f.db.foreign():
		return named(f.String(), errForeign)
	case f.kind == shelved, !f.stored() && (f.kind != External || f.size < 0):
		return named(f.String(), errNotRegular)
	}
	return nil
}

// removeExternal removes a file that has been copied, unless the copy is stale.
func removeExternal(f File) error {
	if _, err := (Fingerprint{f.record, f.size, int64(f.stamp)}).File(); err != nil {
		return err
	}
	return named(f.record, os.Remove(f.record))
}

// Delete moves files to the backup zone, the last on top; files that are in
// the backup zone are dropped. The files of one database go in one step, and
// none goes if one has changed since it was found. External files are removed
// once their copies are safe.
func (s *Store) Delete(ctx context.Context, files ...File) error {
	var order []*database
	groups := map[*database][]File{} // external files are under nil
	seen := map[File]bool{}
	for _, f := range files {
		if err := f.removable(); err != nil {
			return err
		}
		if !slices.Contains(order, f.db) {
			order = append(order, f.db)
		}
		if !seen[f] {
			groups[f.db], seen[f] = append(groups[f.db], f), true
		}
	}
	for _, db := range order {
		var err error
		if db == nil {
			err = s.deleteExternal(ctx, groups[db])
		} else {
			err = db.update(ctx, func(c *change) error { return c.delete(groups[db]) })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *change) delete(files []File) error {
	for _, f := range files {
		if err := c.expect(f); err != nil {
			return err
		}
		if err := c.retire(f.kind, f.key()); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) deleteExternal(ctx context.Context, files []File) error {
	if err := s.keepFiles(ctx, files); err != nil {
		return err
	}
	var errs []error
	for _, f := range files {
		errs = append(errs, removeExternal(f))
	}
	return errors.Join(errs...)
}
