package areas

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"sigma/areas/internal/disk"
)

var errSwept = errors.New("the unfinished file was removed from the database by another process")

// A claim is a locked file beside a database. It shows that the process which
// staged some runs is alive, while that process holds no lock on the database.
type claim struct {
	id   uint64
	file *os.File
}

const claimInfix = ".writing-"

func (db *database) claimPath(id uint64) string {
	return fmt.Sprintf("%s%s%016x", db.path, claimInfix, id)
}

func newClaim(db *database) (*claim, error) {
	if err := db.create(); err != nil {
		return nil, err
	}
	db.removeOldClaims()
	disk.SweepDrafts(filepath.Dir(db.path))
	id := rand.Uint64()
	file, err := os.OpenFile(db.claimPath(id), os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	c := &claim{id, file}
	// Nobody contends: others learn the name only from what is staged later.
	if _, err := disk.TryLock(file); err != nil {
		c.release()
		return nil, named(file.Name(), err)
	}
	return c, nil
}

func (c *claim) release() {
	_ = c.file.Close()
	_ = os.Remove(c.file.Name())
}

// abandoned reports whether a claim's process has gone, and if so removes the
// claim. In doubt, the process is taken to be alive.
func (db *database) abandoned(id uint64) bool {
	file, err := os.OpenFile(db.claimPath(id), os.O_RDWR, 0)
	if err != nil {
		return errors.Is(err, fs.ErrNotExist)
	}
	if free, _ := disk.TryLock(file); !free {
		_ = file.Close()
		return false
	}
	(&claim{id, file}).release()
	return true
}

// removeOldClaims removes the claims of processes that died with nothing
// staged. A young claim may be one that is about to be locked.
func (db *database) removeOldClaims() {
	entries, _ := os.ReadDir(filepath.Dir(db.path))
	for _, e := range entries {
		digits, isClaim := strings.CutPrefix(e.Name(), filepath.Base(db.path)+claimInfix)
		id, err := strconv.ParseUint(digits, 16, 64)
		if !isClaim || err != nil {
			continue
		}
		if info, err := e.Info(); err == nil && time.Since(info.ModTime()) > time.Minute {
			db.abandoned(id)
		}
	}
}

// sweep frees the runs that were staged by writes that will never finish.
func (c *change) sweep() error {
	staged := c.bucket(bucketStaged)
	verdicts := map[uint64]bool{}
	var leftovers [][]byte
	cursor := staged.Cursor()
	for run, sealed := cursor.First(); run != nil; run, sealed = cursor.Next() {
		record, err := c.db.seal.openRecord(run, sealed)
		if err != nil {
			continue // the key may be wrong too, and name a run in use
		}
		d := decoder{rest: string(record)}
		id := d.uint64()
		if _, known := verdicts[id]; !known {
			verdicts[id] = c.db.abandoned(id)
		}
		if verdicts[id] {
			leftovers = append(leftovers, bytes.Clone(run))
		}
	}
	for _, run := range leftovers {
		if err := errors.Join(staged.Delete(run), c.freeRun(run)); err != nil {
			return err
		}
	}
	return nil
}
