package areas

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"time"
)

// ErrConflict is wrapped by the error of a ShelfChange whose Expect was not met.
var ErrConflict = errors.New("the shelf was changed meanwhile")

// A ShelfChange puts and deletes shelf files, all at Commit or not at all. It
// holds no lock between calls, and is not safe for concurrent use.
type ShelfChange struct {
	up       *upload
	edits    map[string]*text // nil deletes
	expected map[string]TextID
	err      error // the first failure, which Commit repeats
}

// Begin starts a change.
func (sh Shelf) Begin(ctx context.Context) *ShelfChange {
	c := &ShelfChange{edits: map[string]*text{}, expected: map[string]TextID{}}
	if sh.db.foreign() {
		c.err = errForeign
		return c
	}
	c.up = newUpload(ctx, sh.db)
	c.up.forShelf, c.err = true, c.up.err
	return c
}

// Put gives a name a copy of data. Of several edits to one name the last counts.
func (c *ShelfChange) Put(name string, data []byte) error {
	if c.err == nil {
		c.err = c.put(name, data)
	}
	return c.err
}

func (c *ShelfChange) put(name string, data []byte) error {
	if name == "" || len(name) > maxName || strings.HasPrefix(name, hiddenMark) {
		return fmt.Errorf("%.40q cannot be the name of a shelf file", name)
	}
	// Even a small text gets a run of its own, so that it frees its space alone.
	w := textWriter{up: c.up}
	for len(data) > 0 {
		n := int64(min(len(data), chunkSize))
		if n == chunkSize {
			w.tail = c.up.buffer()
		} else {
			w.tail = make([]byte, 0, n+c.up.seal.tagBytes(n))
		}
		w.tail, data = append(w.tail, data[:n]...), data[n:]
		w.cut()
		if err := c.up.stageIfFull(); err != nil {
			return err
		}
	}
	c.edits[name] = &w.text
	return c.up.ctx.Err()
}

// Delete removes a file, sound or damaged, if it is there.
func (c *ShelfChange) Delete(name string) { c.edits[name] = nil }

// Expect makes Commit fail with ErrConflict unless the file has this text
// before the change. The zero id means that it is absent, empty or unreadable.
func (c *ShelfChange) Expect(name string, id TextID) { c.expected[name] = id }

// Commit makes the change and ends it.
func (c *ShelfChange) Commit() error {
	defer c.Abort()
	if c.err != nil {
		return c.err
	}
	err := c.up.publish(c.apply)
	if errors.Is(err, ErrShelfDamaged) {
		// bbolt cannot safely drop a broken tree, but a rewrite leaves it behind.
		if err = c.up.db.rewrite(c.up.ctx, nil); err == nil {
			err = c.up.publish(c.apply)
		}
	}
	return err
}

// Abort discards the change. After Commit it does nothing, so it can be deferred.
func (c *ShelfChange) Abort() {
	if c.up != nil {
		c.up.abort()
	}
	c.up, c.err = nil, fs.ErrClosed
}

func (c *ShelfChange) apply(tx *change) error {
	if err := tx.survey(); err != nil {
		return err
	}
	shelf, err := tx.tx.CreateBucketIfNotExists([]byte(bucketShelf))
	if err != nil {
		return err
	}
	if err := tx.pages.bucket(shelf); err != nil {
		return errors.Join(ErrShelfDamaged, err)
	}
	for name, id := range c.expected {
		e, _ := tx.entryAt(shelved, tx.db.seal.shelfKey(name))
		if e.text.id() != id && (id != TextID{} || tx.readable(e.text)) {
			return named(name, ErrConflict)
		}
	}
	strays := false
	for name, t := range c.edits {
		key := tx.db.seal.shelfKey(name)
		if old, ok := tx.entryAt(shelved, key); ok {
			err = tx.dropShelfRun(old.text.run)
		} else if shelf.Get(key) != nil {
			strays = true
		}
		if err != nil {
			return err
		}
		if t == nil {
			err = shelf.Delete(key)
		} else {
			err = tx.link(shelved, key, entry{name: name, text: *t, written: time.Now().UnixNano()})
		}
		if err != nil {
			return err
		}
	}
	if strays {
		return tx.dropStrayShelfRuns()
	}
	return nil
}
