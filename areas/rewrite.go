package areas

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	bolt "go.etcd.io/bbolt"

	"sigma/areas/internal/disk"
)

// rewriteSuffix marks the draft of a rewrite. Only the holder of the write lock
// makes one, so the next holder may remove what a crash has left.
const rewriteSuffix = ".rewrite"

// A rewriter copies what is alive in a database to a new file. Every text keeps
// its run and offset, so hit lists and other processes' Files stay valid.
type rewriter struct {
	tables
	ctx    context.Context
	source *snapshot
	seal   sealer // of the new file

	out     *bolt.DB
	batch   *bolt.Tx
	batched int // bytes
}

// rewrite replaces the database by a compact copy, under another seal if one is
// given. It holds the write lock throughout, and a rename is its only change.
func (db *database) rewrite(ctx context.Context, seal *sealer) error {
	return db.unlocking(ctx, func() error {
		db.mu.Lock()
		defer db.mu.Unlock()
		db.closeSnapshot()
		file, tx, err := db.begin(ctx, true)
		if err != nil {
			return err
		}
		defer file.close(tx)
		path, err := filepath.EvalSymlinks(db.path)
		if err != nil {
			return err
		}
		r := &rewriter{tables: tables{db: db, tx: tx, raw: file.file}, ctx: ctx, seal: db.seal}
		r.source = &snapshot{boltFile: file, tx: tx, chunks: map[chunkID]chunkPlace{}}
		if seal != nil {
			r.seal = *seal
		}
		draft := path + rewriteSuffix
		_ = os.Remove(draft)
		if err = r.writeTo(draft); err == nil {
			err = renameLocked(draft, path, func() { file.close(tx) })
		}
		if err != nil {
			_ = os.Remove(draft)
		}
		return db.blame(err)
	})
}

// renameLocked renames over, or away, a database that the caller has locked.
// Windows renames no open file, so there it is closed at the last moment.
func renameLocked(from, to string, closeDatabase func()) error {
	if runtime.GOOS == "windows" {
		closeDatabase()
	}
	err := os.Rename(from, to)
	disk.SyncFolder(filepath.Dir(to))
	return err
}

func (r *rewriter) writeTo(path string) error {
	old, err := r.raw.Stat()
	if err != nil {
		return err
	}
	if r.out, err = bolt.Open(path, 0o600, &bolt.Options{PageSize: 4096, NoSync: true, NoStatistics: true}); err != nil {
		return err
	}
	var size int64
	err = guard(func() (err error) {
		if r.batch, err = r.out.Begin(true); err != nil {
			return err
		}
		defer func() { _ = r.batch.Rollback() }()
		if err := r.copyAll(); err != nil {
			return err
		}
		if err := r.commit(); err != nil {
			return err
		}
		size = r.batch.Size()
		return nil
	})
	if err = errors.Join(err, r.out.Close()); err != nil {
		return err
	}
	return finishDraft(path, size, old)
}

// finishDraft cuts off the room that bbolt took in advance, lets the same people
// read the file as could read the old one, and puts it on the disk.
func finishDraft(path string, size int64, old fs.FileInfo) error {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	return errors.Join(f.Truncate(size), disk.CopyAccess(f, old), f.Sync(), f.Close())
}

func (r *rewriter) resealing() bool { return r.seal != r.db.seal }

func (r *rewriter) copyAll() error {
	if err := newPageCheck(r.raw, r.tx).skeleton(); err != nil {
		return err
	}
	err := r.tx.ForEach(func(name []byte, from *bolt.Bucket) error {
		if string(name) == bucketShelf {
			return nil
		}
		to, err := r.batch.CreateBucket(name)
		// Unfinished writes have the old seal, and will fail.
		if err != nil || string(name) == bucketRuns || string(name) == bucketStaged && r.resealing() {
			return err
		}
		return r.copyRecords(string(name), from, to)
	})
	if err == nil && r.seal.key != nil {
		err = r.batch.Bucket([]byte(bucketMeta)).Put([]byte(keyLock), []byte(r.seal.key.lock))
	}
	if err != nil {
		return err
	}
	if err := r.copyShelf(); err != nil {
		return err
	}
	return r.copyRuns()
}

// copyRecords copies any bucket of sealed records, even one that it does not know.
func (r *rewriter) copyRecords(name string, from, to *bolt.Bucket) error {
	to.FillPercent = 0.9
	if err := to.SetSequence(from.Sequence()); err != nil {
		return err
	}
	return from.ForEach(func(key, value []byte) error {
		if inner := from.Bucket(key); inner != nil {
			nested, err := to.CreateBucket(key)
			if err != nil {
				return err
			}
			return r.copyRecords("", inner, nested)
		}
		switch {
		case name == bucketMeta && string(key) == keyLock:
			return nil
		case name == bucketCounts && len(key) == 8 && isShelfRun(binary.BigEndian.Uint64(key)):
			return nil // see copyShelf
		case !r.resealing(), name == bucketAdopted, name == bucketMeta && string(key) == keyVersion:
			return to.Put(key, value)
		}
		content, err := r.db.seal.openRecord(key, value)
		if err != nil {
			return err
		}
		if name == bucketNames {
			e, err := decodeEntry(string(content))
			if err != nil {
				return err
			}
			key = r.seal.nameKey(foldName(e.name))
		}
		return to.Put(key, r.seal.sealRecord(key, bytes.Clone(content)))
	})
}

// putChunk adds to a run, in transactions of bounded size.
func (r *rewriter) putChunk(run uint64, key, data []byte) error {
	bucket, err := r.batch.Bucket([]byte(bucketRuns)).CreateBucketIfNotExists(key64(run))
	if err != nil {
		return err
	}
	bucket.FillPercent = 1
	if err := bucket.Put(key, data); err != nil {
		return err
	}
	if r.batched += len(data); r.batched < stageLimit {
		return r.ctx.Err()
	}
	return r.commit()
}

func (r *rewriter) commit() error {
	if err := r.batch.Commit(); err != nil {
		return err
	}
	next, err := r.out.Begin(true)
	if err != nil {
		return err
	}
	r.batch, r.batched = next, 0
	return r.ctx.Err()
}
