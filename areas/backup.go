package areas

import (
	"context"
	"errors"
	"io/fs"
	"os"
)

// Undo gives the top file of the backup zone its old name, which it returns.
// A file that has that name now takes its place in the backup zone.
func (s *Store) Undo(ctx context.Context) (Name, error) {
	top, err := s.Find(ctx, Name{Kind: Backup, Depth: 1})
	if err == nil {
		err = top.Err()
	}
	if err != nil {
		return Name{}, err
	}
	old, err := ParseName(top.Origin())
	if err != nil {
		return Name{}, err
	}
	if old.Kind == External {
		return old, s.restoreExternal(ctx, top, old)
	}
	old.Depth = 0 // back on top of its zone
	return old, s.Move(ctx, top, old)
}

func (s *Store) restoreExternal(ctx context.Context, top File, old Name) error {
	w, err := s.Create(ctx, old, WriteOptions{})
	if err != nil {
		return err
	}
	defer w.Abort()
	w.keepOld = true
	if err := top.copyTo(ctx, w); err != nil {
		return err
	}
	if err := w.Commit(); err != nil {
		return err
	}
	return top.db.update(context.WithoutCancel(ctx), func(c *change) error {
		_, _, err := c.unlink(Backup, top.key())
		return err
	})
}

// Purge empties the backup zone and shrinks both of one's databases to what
// they hold. It returns how many files it dropped and how many bytes the disk
// got back. It needs room for a copy of what remains.
func (s *Store) Purge(ctx context.Context) (files int, freed int64, err error) {
	for _, db := range []*database{s.memo, s.shared("")} {
		before := db.sizeOnDisk()
		if _, err := os.Stat(db.path); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		dropped := 0
		err := db.update(ctx, func(c *change) error {
			for _, key := range c.keys(Backup) {
				if _, _, err := c.unlink(Backup, key); err != nil {
					return err
				}
				dropped++
			}
			c.backupTotal = 0 // damaged entries included
			return nil
		})
		if err == nil {
			files += dropped
			err = db.rewrite(ctx, nil)
		}
		if err != nil {
			return files, freed, err
		}
		freed += max(0, before-db.sizeOnDisk())
	}
	return files, freed, nil
}
