package areas

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"sigma/areas/internal/disk"
)

// quietWait is how long a lock is awaited before the user is told.
const quietWait = 250 * time.Millisecond

// A boltFile is an open and locked bbolt database, with the file beneath it.
type boltFile struct {
	bolt *bolt.DB
	file *os.File
}

// begin opens the database, waiting for its lock, and starts a transaction.
func (db *database) begin(ctx context.Context, write bool) (boltFile, *bolt.Tx, error) {
	if db.path == "" {
		return boltFile{}, nil, errNoHome
	}
	f, err := db.await(ctx, write)
	if err != nil {
		return boltFile{}, nil, err
	}
	var tx *bolt.Tx
	err = guard(func() (err error) {
		if tx, err = f.bolt.Begin(write); err != nil {
			return err
		}
		db.memory.confirm(f.file, tx)
		db.warn(checkMetaPages(f.file, tx))
		if err := checkRoute(f.file, tx.Cursor().Bucket(), nil); err != nil {
			return err
		}
		if err := checkVersion(tx); err != nil {
			return err
		}
		return db.adoptSeal(tx)
	})
	if err != nil {
		f.close(tx)
		return boltFile{}, nil, named(db.path, err)
	}
	return f, tx, nil
}

func (db *database) await(ctx context.Context, write bool) (boltFile, error) {
	start, tell := time.Now(), db.store.config.Waiting
	for pause := time.Millisecond; ; pause = min(2*pause, 8*time.Millisecond) {
		f, err := openBolt(db.path, write)
		if err != bolterrors.ErrTimeout {
			return f, named(db.path, err)
		}
		if tell != nil && time.Since(start) > quietWait {
			tell(db.path)
			tell = nil
		}
		select {
		case <-ctx.Done():
			return boltFile{}, ctx.Err()
		case <-time.After(pause):
		}
	}
}

// openBolt tries once for the lock, since bbolt's own wait cannot be cancelled.
func openBolt(path string, write bool) (f boltFile, err error) {
	options := &bolt.Options{
		ReadOnly:     !write,
		Timeout:      time.Nanosecond,
		NoStatistics: true,
		OpenFile: func(path string, flag int, _ fs.FileMode) (*os.File, error) {
			file, err := os.OpenFile(path, flag&^os.O_CREATE, 0)
			if err != nil {
				return nil, err
			}
			f.file = file
			// bbolt would take an emptied file for a new database.
			if info, err := file.Stat(); err == nil && info.Size() == 0 {
				return nil, errors.New("the file is empty")
			}
			return file, nil
		},
	}
	err = guard(func() (err error) {
		f.bolt, err = bolt.Open(path, 0, options)
		return err
	})
	if err == nil {
		if f.isAt(path) {
			return f, nil
		}
		f.close(nil)
		return boltFile{}, bolterrors.ErrTimeout
	}
	f.abandon()
	var errno syscall.Errno
	if err != bolterrors.ErrTimeout && !errors.As(err, &errno) && !errors.Is(err, ErrDamaged) {
		err = fmt.Errorf("%w (%v)", ErrDamaged, err)
	}
	return boltFile{}, err
}

// isAt is false if the file was replaced between opening and locking.
func (f boltFile) isAt(path string) bool {
	opened, err1 := f.file.Stat()
	current, err2 := os.Stat(path)
	return err1 == nil && err2 == nil && os.SameFile(opened, current)
}

// close ends tx, if it is still open, and gives back the lock.
func (f boltFile) close(tx *bolt.Tx) {
	err := guard(func() error {
		if tx != nil {
			_ = tx.Rollback()
		}
		return f.bolt.Close()
	})
	if err != nil {
		f.abandon()
	}
}

// abandon frees the lock when bbolt has panicked with the file open.
func (f boltFile) abandon() {
	if f.file != nil {
		disk.Unlock(f.file)
		_ = f.file.Close()
	}
}

func checkVersion(tx *bolt.Tx) error {
	var version []byte
	if meta := tx.Bucket([]byte(bucketMeta)); meta != nil {
		version = meta.Get([]byte(keyVersion))
	}
	if len(version) != 4 {
		return fmt.Errorf("%w: it has no format version", ErrDamaged)
	}
	if v := binary.BigEndian.Uint32(version); v > formatVersion {
		return fmt.Errorf("the database has format %d, and this sigma reads only up to %d; install a newer sigma", v, formatVersion)
	}
	return nil
}

// create makes the database if there is none. It is built under another name,
// because power loss while bbolt initialises a file leaves it corrupt.
func (db *database) create() error {
	if db.path == "" {
		return errNoHome
	}
	if _, err := os.Stat(db.path); !errors.Is(err, fs.ErrNotExist) {
		return named(db.path, err)
	}
	folder, mode := filepath.Dir(db.path), fs.FileMode(0o600)
	if db.owner != "" {
		mode = 0o640
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	draft := disk.DraftName(db.path)
	defer os.Remove(draft)
	if err := initialise(draft, mode); err != nil {
		return named(db.path, err)
	}
	// Unlike a rename, a link cannot replace what another process has just
	// created. Not every file system has links.
	if err := os.Link(draft, db.path); err != nil {
		if _, err := os.Stat(db.path); err != nil {
			return named(db.path, os.Rename(draft, db.path))
		}
	}
	disk.SyncFolder(folder)
	return nil
}

func initialise(path string, mode fs.FileMode) error {
	fresh, err := bolt.Open(path, mode, &bolt.Options{PageSize: 4096, NoStatistics: true})
	if err != nil {
		return err
	}
	err = fresh.Update(func(tx *bolt.Tx) error {
		for _, name := range []string{
			bucketMeta, bucketSettings, bucketNames, bucketRuns, bucketCounts, bucketStaged, bucketAdopted,
			Work.letter(), Log.letter(), Index.letter(), Backup.letter(),
		} {
			if _, err := tx.CreateBucket([]byte(name)); err != nil {
				return err
			}
		}
		return tx.Bucket([]byte(bucketMeta)).Put([]byte(keyVersion), key32(formatVersion))
	})
	return errors.Join(err, fresh.Close())
}
