package areas

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
)

// ErrShelfDamaged is wrapped by each fault that Check finds on a shelf. Such a
// fault does not match ErrDamaged, since no real file is harmed.
var ErrShelfDamaged = errors.New("derived data is damaged")

// A ShelfFault is damage that Check has found on a shelf.
type ShelfFault struct {
	Shelf Shelf
	Name  string // of the file, or "" if the list of files is damaged
	cause error
}

func (f *ShelfFault) Error() string {
	return fmt.Sprintf("%s: %v: %v", f.Shelf.db.path, ErrShelfDamaged, f.cause)
}

// Unwrap returns ErrShelfDamaged.
func (f *ShelfFault) Unwrap() error { return ErrShelfDamaged }

// isShelfRun tells by the number alone, so it needs no record that could be damaged.
func isShelfRun(run uint64) bool { return run>>62 == 1 }

// soundShelfFiles lists the shelf, unless its tree is out of shape.
func (t tables) soundShelfFiles() (files []File, err error) {
	err = guard(func() (err error) {
		if err = newPageCheck(t.raw, t.tx).bucket(t.bucket(bucketShelf)); err == nil {
			files, err = t.shelfFiles("")
		}
		return err
	})
	return files, err
}

// checkShelf returns a ShelfFault for each damaged file. A database that cannot
// be opened is reported by the check of its real files.
func (db *database) checkShelf(ctx context.Context) (faults []error) {
	var files []File
	_ = db.view(ctx, func(t tables) (err error) {
		if files, err = t.soundShelfFiles(); err != nil {
			faults = append(faults, &ShelfFault{Shelf{db}, "", err})
		}
		return nil
	})
	for _, f := range files {
		if err := checkFile(ctx, f, map[text]error{}); err != nil && ctx.Err() == nil {
			faults = append(faults, &ShelfFault{Shelf{db}, f.entry().name, err})
		}
	}
	return faults
}

// readable reports whether a committed text is sound, within a write transaction.
func (t tables) readable(x text) bool {
	source := &snapshot{boltFile: boltFile{t.tx.DB(), t.raw}, tx: t.tx, chunks: map[chunkID]chunkPlace{}}
	r := rewriter{tables: t, source: source}
	for start := int64(0); start < x.size; start += chunkSize {
		if _, err := r.readSegment(x, start); err != nil {
			return false
		}
	}
	return true
}

// dropShelfRun need not read the count, as only one file ever has the run.
func (c *change) dropShelfRun(run uint64) error {
	if !isShelfRun(run) {
		return nil
	}
	if err := c.bucket(bucketCounts).Delete(key64(run)); err != nil {
		return err
	}
	return c.freeRun(key64(run))
}

// dropStrayShelfRuns frees the texts of records that were too damaged to name them.
func (c *change) dropStrayShelfRuns() error {
	files, err := c.shelfFiles("")
	if err != nil {
		return err
	}
	used := map[uint64]bool{}
	for _, f := range files {
		used[f.entry().text.run] = true
	}
	var strays []uint64
	cursor := c.bucket(bucketCounts).Cursor()
	for key, _ := cursor.First(); len(key) == 8 && key[0] < 0x80; key, _ = cursor.Next() {
		if run := binary.BigEndian.Uint64(key); !used[run] {
			strays = append(strays, run)
		}
	}
	for _, run := range strays {
		if err := c.dropShelfRun(run); err != nil {
			return err
		}
	}
	return nil
}

// copyShelf copies the sound shelf files, with their runs and counts. The rest
// are left behind, so they cannot stop a rewrite.
func (r *rewriter) copyShelf() error {
	files, _ := r.soundShelfFiles()
	for _, f := range files {
		t := f.entry().text
		if f.err != nil || !r.readable(t) {
			continue
		}
		shelf, err := r.batch.CreateBucketIfNotExists([]byte(bucketShelf))
		if err != nil {
			return err
		}
		key := r.seal.shelfKey(f.entry().name)
		if err := shelf.Put(key, r.seal.sealRecord(key, []byte(f.record))); err != nil {
			return err
		}
		if t.run == 0 {
			continue
		}
		count := r.seal.sealRecord(key64(t.run), runCount{references: 1}.encode())
		if err := r.batch.Bucket([]byte(bucketCounts)).Put(key64(t.run), count); err != nil {
			return err
		}
		if err := r.resealRun(map[int64]text{0: t}); err != nil {
			return err
		}
	}
	return nil
}
