package areas

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	bolt "go.etcd.io/bbolt"
)

// idleCheck is how often an open snapshot is checked for use. One that nobody
// has read between two checks is closed.
const idleCheck = 25 * time.Millisecond

// A database is one bbolt file, open only while in use.
//
// Readers share a snapshot, which they hold for one call at a time. A writer
// closes it first, so bbolt never waits for a read transaction to grow its map.
// Texts are immutable, so readers simply go on in the next snapshot.
type database struct {
	store *Store
	path  string
	owner string // "" for the MEMO database

	key    atomic.Pointer[areaKey] // once the pass number has been given
	asking sync.Mutex              // held while it is asked for

	mu       sync.RWMutex // shared while reading the snapshot
	seal     sealer       // of the file when it was last opened
	snapshot *snapshot
	memory   memory
	used     atomic.Bool
	warned   atomic.Bool // of damage
	changed  atomic.Bool // its named files, since Store.Changed
}

// A snapshot is a read transaction on a database opened read-only.
type snapshot struct {
	boltFile
	tx    *bolt.Tx
	idle  *time.Timer
	fault error // in the trees; see survey

	mu        sync.Mutex // a bbolt transaction serves one goroutine at a time
	chunks    map[chunkID]chunkPlace
	lastPlace int64 // of the chunk located last
	jumps     int   // between far places of the map
}

// errNoDatabase means that nothing was ever written to an area.
var errNoDatabase = errors.New("the database does not exist")

// foreign reports whether db belongs to another owner.
func (db *database) foreign() bool { return db.owner != "" && db.owner != db.store.self() }

// acquire returns the snapshot, which stays open until db.mu.RUnlock.
func (db *database) acquire(ctx context.Context) (*snapshot, error) {
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		db.mu.RLock()
		if db.snapshot != nil {
			if !db.used.Load() {
				db.used.Store(true)
			}
			return db.snapshot, nil
		}
		db.mu.RUnlock()
		if err := db.unlocking(ctx, func() error { return db.openSnapshot(ctx) }); err != nil {
			return nil, err
		}
	}
}

func (db *database) openSnapshot(ctx context.Context) error {
	db.mu.Lock()
	defer db.mu.Unlock()
	if db.snapshot != nil {
		return nil
	}
	file, tx, err := db.begin(ctx, false)
	if errors.Is(err, fs.ErrNotExist) {
		return errNoDatabase
	} else if err != nil {
		return err
	}
	snap := &snapshot{boltFile: file, tx: tx, chunks: db.memory.chunks}
	snap.fault = db.survey(file.file, tx)
	snap.idle = time.AfterFunc(idleCheck, func() { db.releaseIfIdle(snap) })
	db.snapshot = snap
	db.used.Store(true)
	return nil
}

func (db *database) releaseIfIdle(snap *snapshot) {
	db.mu.Lock()
	defer db.mu.Unlock()
	switch {
	case db.snapshot != snap:
	case db.used.Swap(false):
		snap.idle.Reset(idleCheck)
	default:
		db.closeSnapshot()
	}
}

func (db *database) release() {
	db.mu.Lock()
	defer db.mu.Unlock()
	db.closeSnapshot()
}

func (db *database) closeSnapshot() {
	if snap := db.snapshot; snap != nil {
		snap.idle.Stop()
		snap.close(snap.tx)
		db.snapshot = nil
	}
}

// view calls read, unless the database does not exist. Read must not call
// anything that acquires the snapshot again.
func (db *database) view(ctx context.Context, read func(tables) error) error {
	snap, err := db.acquire(ctx)
	if err == errNoDatabase {
		return nil
	} else if err != nil {
		return err
	}
	defer db.mu.RUnlock()
	snap.mu.Lock()
	defer snap.mu.Unlock()
	return db.blame(guard(func() error { return read(tables{db, snap.tx, snap.file, snap.fault}) }))
}

// update makes a change in one transaction, creating the database if need be,
// and holds the lock no longer than that.
func (db *database) update(ctx context.Context, edit func(*change) error) error {
	c := &change{references: map[uint64]int64{}, touched: map[uint64]bool{}}
	if db.owner != "" {
		// Read beforehand, so that no process holds one lock while it waits for another.
		settings, err := db.store.Settings(ctx)
		if err != nil {
			return err
		}
		db.store.memo.release()
		c.settings = settings
	}
	if err := db.unlocking(ctx, func() error { return db.transact(ctx, c, edit) }); err != nil {
		return err
	}
	if c.renamed {
		db.changed.Store(true)
	}
	if report := db.store.config.Dropped; report != nil {
		for _, e := range c.dropped {
			report(e.name, e.text.size)
		}
	}
	return nil
}

func (db *database) transact(ctx context.Context, c *change, edit func(*change) error) error {
	db.mu.Lock()
	defer db.mu.Unlock()
	db.closeSnapshot()
	if err := db.create(); err != nil {
		return err
	}
	file, tx, err := db.begin(ctx, true)
	if err != nil {
		return err
	}
	defer file.close(tx)
	_ = os.Remove(db.path + rewriteSuffix)
	c.tables = tables{db: db, tx: tx, raw: file.file}
	return db.blame(guard(func() error {
		if err := c.run(edit); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := tx.Commit(); err != nil {
			return err
		}
		db.memory.advance(c)
		return nil
	}))
}

// blame names the database in a report of damage.
func (db *database) blame(err error) error {
	if errors.Is(err, ErrDamaged) {
		return named(db.path, err)
	}
	return err
}

// guard turns into errors the panics and memory faults with which bbolt meets
// damaged pages and truncated files.
func guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		cause := recover()
		if damage, ok := cause.(error); ok && errors.Is(damage, ErrDamaged) {
			err = damage
		} else if cause != nil {
			err = fmt.Errorf("%w (%v)", ErrDamaged, cause)
		}
	}()
	return f()
}
