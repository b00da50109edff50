package areas

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"sigma/areas/internal/disk"
)

// own returns one's SIGMA database for Shared, and otherwise the MEMO database.
func (s *Store) own(area Kind) *database {
	if area == Shared {
		return s.shared("")
	}
	return s.memo
}

func (db *database) sizeOnDisk() int64 {
	info, err := os.Stat(db.path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// Space returns the size of one's database in an area, Memo or Shared, and how
// many more bytes its disk can take: -1 if that is unknown.
func (s *Store) Space(area Kind) (used, free int64) {
	db := s.own(area)
	// The folder may not have been made yet.
	for path := db.path; path != filepath.Dir(path); path = filepath.Dir(path) {
		if free, err := disk.Free(filepath.Dir(path)); err == nil {
			return db.sizeOnDisk(), free
		}
	}
	return db.sizeOnDisk(), -1
}

// ShelfSize returns how many of the bytes that Space counts as used are on the
// shelf. It is -1 if that is unknown, and never asks for a pass number.
func (s *Store) ShelfSize(ctx context.Context, area Kind) int64 {
	db := s.own(area)
	// A missing key is an error here, where acquire would ask for it.
	err := db.openSnapshot(ctx)
	if lock, isLocked := errors.AsType[locked](err); isLocked && s.config.Passnumber != "" {
		err = db.tryPassnumber(lock, s.config.Passnumber)
	}
	if err != nil && err != errNoDatabase {
		return -1
	}
	size, err := Shelf{db}.Size(ctx)
	if err != nil {
		return -1
	}
	return size
}

// Used reports whether one's database in an area, Memo or Shared, holds anything.
// One that is protected or cannot be read counts as used; no pass number is needed.
func (s *Store) Used(ctx context.Context, area Kind) bool {
	db := s.own(area)
	db.mu.Lock()
	defer db.mu.Unlock()
	db.closeSnapshot()
	file, tx, err := db.begin(ctx, false)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	defer file.close(tx)
	used := db.seal.key != nil
	err = guard(func() error {
		if err := newPageCheck(file.file, tx).skeleton(); err != nil {
			return err
		}
		for _, name := range []string{bucketNames, bucketSettings, Work.letter(), Log.letter(), Index.letter(), Backup.letter()} {
			key, _ := tx.Bucket([]byte(name)).Cursor().First()
			used = used || key != nil
		}
		return nil
	})
	return used || err != nil
}

// Reset gives one an empty database in an area, Memo or Shared. A used one is
// renamed, even if it is damaged or its pass number is lost, and kept is its path.
func (s *Store) Reset(ctx context.Context, area Kind) (kept string, err error) {
	db := s.own(area)
	if db.path != "" && s.Used(ctx, area) {
		if kept, err = db.setAside(ctx); err != nil {
			return "", err
		}
	}
	return kept, db.create()
}

func (db *database) setAside(ctx context.Context) (kept string, err error) {
	db.mu.Lock()
	defer db.mu.Unlock()
	db.closeSnapshot()
	closeDatabase := func() {}
	if file, err := db.await(ctx, true); err == nil {
		closeDatabase = func() { file.close(nil) }
	} else if !errors.Is(err, ErrDamaged) {
		return "", err
	}
	defer closeDatabase()
	for n := 1; ; n++ {
		kept = fmt.Sprintf("%s.old-%d", db.path, n)
		if _, err := os.Lstat(kept); err != nil {
			return kept, renameLocked(db.path, kept, closeDatabase)
		}
	}
}
