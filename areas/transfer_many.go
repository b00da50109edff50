package areas

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// A Transfer is one of several files to copy or move together.
type Transfer struct {
	From File
	To   Name
}

// CopyAll copies files to one database, in one step, or to the disk, where none
// appears until all have been written. Missing folders are made.
func (s *Store) CopyAll(ctx context.Context, transfers []Transfer) error {
	return s.transferAll(ctx, transfers, false)
}

// MoveAll is CopyAll, after which the sources are gone. Those in the
// destination's database go in the same step; others once the copies are safe.
func (s *Store) MoveAll(ctx context.Context, transfers []Transfer) error {
	return s.transferAll(ctx, transfers, true)
}

func (s *Store) transferAll(ctx context.Context, transfers []Transfer, move bool) error {
	if len(transfers) == 0 {
		return nil
	}
	db, err := s.vetTransfers(transfers, move)
	if err != nil {
		return err
	}
	if db == nil {
		err = s.writeAll(ctx, transfers)
	} else {
		err = s.storeAll(ctx, db, transfers, move)
	}
	if err != nil || !move {
		return err
	}
	// The copies are there, so it is too late to give up.
	return removeSources(context.WithoutCancel(ctx), transfers, db)
}

// vetTransfers finds what it can before anything is written, and returns the
// destinations' database, or nil for the disk.
func (s *Store) vetTransfers(transfers []Transfer, move bool) (*database, error) {
	first, _ := s.destination(transfers[0].To)
	sources := map[string]bool{}
	for _, t := range transfers {
		if t.From.kind == External {
			sources[realPath(t.From.record)] = true
		}
	}
	taken := map[string]File{}
	for _, t := range transfers {
		db, err := s.destination(t.To)
		if err == nil {
			err = t.From.Err()
		}
		if err == nil && move {
			err = t.From.removable()
		}
		switch {
		case err != nil:
			return nil, err
		case db != first || db == nil && t.To.Kind != External:
			return nil, fmt.Errorf("%s: the files must go to one area", t.To)
		case db == nil && sources[realPath(t.To.Path)]:
			return nil, fmt.Errorf("%s: is both a source and a destination", t.To)
		case t.To.Kind.IsZone():
			continue
		}
		// Without case on disk too: many file systems would make the two one.
		key := foldName(t.To.Path)
		if other, ok := taken[key]; ok {
			return nil, fmt.Errorf("%s and %s would both become %s", other, t.From, t.To)
		}
		taken[key] = t.From
	}
	return first, nil
}

func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// isIn reports whether a file of db can share the text of f.
func (f File) isIn(db *database) bool {
	return db != nil && f.stored() && f.kind != shelved && f.db.path == db.path
}

func (s *Store) storeAll(ctx context.Context, db *database, transfers []Transfer, move bool) (err error) {
	up := newUpload(ctx, db)
	defer up.abort()
	entries := make([]entry, len(transfers))
	for i, t := range transfers {
		if t.From.isIn(db) {
			entries[i], err = decodeEntry(t.From.record)
		} else {
			entries[i], err = up.importFile(t.From)
		}
		if err != nil {
			return err
		}
	}
	if err := s.prepare(ctx, transfers[0].To); err != nil {
		return err
	}
	return up.publish(func(c *change) error {
		// All sources go first, since one's new name may be another's old one.
		for _, t := range transfers {
			if move && t.From.isIn(db) {
				if err := c.takeOut(t.From); err != nil {
					return err
				}
			}
		}
		for i, t := range transfers {
			if err := c.place(t.To, entries[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

// takeOut removes a file that has a copy elsewhere, and so needs no backup.
func (c *change) takeOut(f File) error {
	if err := c.expect(f); err != nil {
		return err
	}
	_, _, err := c.unlink(f.kind, f.key())
	return err
}

func (s *Store) writeAll(ctx context.Context, transfers []Transfer) error {
	var writers []*Writer
	var overwritten []File
	for _, t := range transfers {
		if err := os.MkdirAll(filepath.Dir(t.To.Path), 0o777); err != nil {
			return err
		}
		if info, err := os.Stat(t.To.Path); err == nil && !info.Mode().IsRegular() {
			return named(t.To.Path, errNotRegular)
		} else if err == nil && s.config.KeepOverwritten {
			overwritten = append(overwritten, externalFile(t.To.Path, info))
		}
		w, err := s.Create(ctx, t.To, WriteOptions{})
		if err != nil {
			return err
		}
		defer w.Abort()
		if err := t.From.copyTo(ctx, w); err != nil {
			return err
		}
		if err := w.draft.Finish(); err != nil {
			return named(t.To.Path, err)
		}
		writers = append(writers, w)
	}
	if len(overwritten) > 0 {
		if err := s.keepFiles(ctx, overwritten); err != nil {
			return err
		}
	}
	for _, w := range writers {
		if err := w.draft.Commit(); err != nil {
			return named(w.dst.Path, err)
		}
	}
	return nil
}

// removeSources removes those that are not in the destinations' database.
func removeSources(ctx context.Context, transfers []Transfer, destination *database) error {
	var errs []error
	groups := map[*database][]File{}
	for _, t := range transfers {
		if t.From.kind == External {
			errs = append(errs, removeExternal(t.From))
		} else if !t.From.isIn(destination) {
			groups[t.From.db] = append(groups[t.From.db], t.From)
		}
	}
	for db, files := range groups {
		errs = append(errs, db.update(ctx, func(c *change) error {
			for _, f := range files {
				if err := c.takeOut(f); err != nil {
					return err
				}
			}
			return nil
		}))
	}
	return errors.Join(errs...)
}
