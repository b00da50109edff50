package areas

import (
	"bytes"
	"encoding/binary"
	"time"

	bolt "go.etcd.io/bbolt"
)

// A change is a write transaction. Every entry comes through link and goes
// through unlink, so they are where anything derived from names is kept up.
type change struct {
	tables
	settings    Settings
	references  map[uint64]int64 // gained or lost by each run, applied at the end
	backupTotal int64
	dropped     []entry
	pages       *pageCheck      // once survey has passed
	touched     map[uint64]bool // the runs that are added to or freed
	renamed     bool            // a named file has come, gone or changed
}

// run makes an edit, then restores the bounds and frees what nobody needs.
func (c *change) run(edit func(*change) error) (err error) {
	if !c.db.memory.sound() {
		if err := c.survey(); err != nil {
			return err
		}
	}
	if c.db.owner == "" {
		if c.settings, err = c.readSettings(); err != nil {
			return err
		}
	}
	if c.backupTotal, err = c.backupBytes(); err != nil {
		return err
	}
	// Names mostly arrive in order, and full pages are quicker to list.
	c.bucket(bucketNames).FillPercent = 0.9
	if err := c.sweep(); err != nil {
		return err
	}
	if err := edit(c); err != nil {
		return err
	}
	if err := c.boundBackup(); err != nil {
		return err
	}
	return c.settleReferences()
}

// survey checks the trees, once. Even where they are known to be sound it must
// come before another tree is freed, which might claim their pages.
func (c *change) survey() error {
	if c.pages != nil {
		return nil
	}
	pages := newPageCheck(c.raw, c.tx)
	if err := pages.skeleton(); err != nil {
		c.db.memory.surveyed = time.Time{}
		return err
	}
	c.pages, c.db.memory.surveyed = pages, time.Now()
	return nil
}

func (c *change) put(bucket *bolt.Bucket, key, content []byte) error {
	return bucket.Put(key, c.db.seal.sealRecord(key, content))
}

// link enters e under a key that is free.
func (c *change) link(kind Kind, key []byte, e entry) error {
	c.account(kind, e, +1)
	c.renamed = c.renamed || kind == Memo || kind == Shared
	return c.put(c.entries(kind), key, e.encode())
}

// unlink removes the entry under a key. A damaged entry can be removed too,
// but it is not returned, and its text is never freed.
func (c *change) unlink(kind Kind, key []byte) (e entry, ok bool, err error) {
	c.renamed = c.renamed || !kind.IsZone()
	if e, ok = c.entryAt(kind, key); ok {
		c.account(kind, e, -1)
	}
	return e, ok, c.entries(kind).Delete(key)
}

func (c *change) entryAt(kind Kind, key []byte) (entry, bool) {
	record, _ := c.record(c.entries(kind), key)
	e, err := decodeEntry(record)
	return e, err == nil
}

func (c *change) account(kind Kind, e entry, sign int64) {
	for t := range e.eachText {
		c.references[t.run] += sign
		if kind == Backup {
			c.backupTotal += sign * t.size
		}
	}
}

// retire moves the entry under a key, if there is one, to the backup zone. An
// entry that is there already is dropped.
func (c *change) retire(kind Kind, key []byte) error {
	e, ok, err := c.unlink(kind, key)
	if !ok || err != nil {
		return err
	}
	if kind == Backup {
		c.dropped = append(c.dropped, e)
		return nil
	}
	e.name = Name{Kind: kind, Path: e.name}.String()
	return c.push(Backup, e)
}

// push puts e on top of a zone.
func (c *change) push(zone Kind, e entry) error {
	bucket := c.entries(zone)
	stamp := max(uint64(time.Now().UnixNano()), bucket.Sequence()+1)
	if err := bucket.SetSequence(stamp); err != nil {
		return err
	}
	if err := c.link(zone, key64(stamp), e); err != nil {
		return err
	}
	return c.boundZone(zone)
}

// boundZone retires what lies below a zone's depth, the lowest first.
func (c *change) boundZone(zone Kind) error {
	if zone == Backup {
		return nil
	}
	keys := c.keys(zone)
	for _, key := range keys[:max(0, len(keys)-c.settings.depth(zone))] {
		if err := c.retire(zone, key); err != nil {
			return err
		}
	}
	return nil
}

// keys lists a zone from the bottom.
func (c *change) keys(zone Kind) (keys [][]byte) {
	cursor := c.entries(zone).Cursor()
	for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
		keys = append(keys, bytes.Clone(key))
	}
	return keys
}

// boundBackup drops the oldest files of the backup zone until it fits. The top
// file stays whatever its size, so the last deletion can always be undone.
func (c *change) boundBackup() error {
	if c.backupTotal > c.settings.BackupBytes {
		keys := c.keys(Backup)
		for ; len(keys) > 1 && c.backupTotal > c.settings.BackupBytes; keys = keys[1:] {
			if err := c.retire(Backup, keys[0]); err != nil {
				return err
			}
		}
	}
	total := binary.AppendUvarint(nil, uint64(max(0, c.backupTotal)))
	return c.put(c.bucket(bucketMeta), []byte(keyBackupBytes), total)
}

// place gives e the name dst, and retires the file that had it.
func (c *change) place(dst Name, e entry) error {
	for t := range e.eachText {
		if c.trimmed(t) {
			return errGone
		}
	}
	key, err := c.keyOf(dst)
	if err != nil {
		return err
	}
	return c.placeAt(dst, key, e)
}

// keyOf finds the key that a destination means, or nil for a push.
func (c *change) keyOf(dst Name) ([]byte, error) {
	if !dst.Kind.IsZone() {
		return c.db.seal.nameKey(foldName(dst.Path)), nil
	}
	keys := c.keys(dst.Kind)
	switch {
	case dst.Depth == 0 || dst.Depth == 1 && len(keys) == 0:
		return nil, nil
	case dst.Depth > len(keys):
		return nil, notFound(dst)
	}
	return keys[len(keys)-dst.Depth], nil
}

func (c *change) placeAt(dst Name, key []byte, e entry) error {
	e.name = dst.Path
	if key == nil {
		return c.push(dst.Kind, e)
	}
	if err := c.retire(dst.Kind, key); err != nil {
		return err
	}
	return c.link(dst.Kind, key, e)
}

// expect fails unless f is still where it was found.
func (c *change) expect(f File) error {
	record, err := c.record(c.entries(f.kind), f.key())
	if stillDamaged := err != nil && f.err != nil; f.pinned || record != f.record && !stillDamaged {
		return named(f.String(), errChanged)
	}
	return nil
}
