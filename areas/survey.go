package areas

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"os"
	"sort"
	"time"

	bolt "go.etcd.io/bbolt"
)

// Reading a damaged database. Records and texts have checksums, but bbolt's
// trees have none: damage there can hide a name, bring back an old page, or
// lead round in a circle. What is here notices that, and lets the rest be read.

// boltMetaSum is the offset in a meta page of the checksum of its content.
const boltMetaSum = 72

var errLostCommit = fmt.Errorf("%w: one of its two meta pages is unreadable, so the last change may have been lost", ErrDamaged)

// checkMetaPages fails where bbolt silently falls back on the other meta page.
// The next commit overwrites the bad one.
func checkMetaPages(file *os.File, tx *bolt.Tx) error {
	var meta [boltMetaSum + 8]byte
	for id := range 2 {
		_, err := file.ReadAt(meta[:], int64(id*tx.DB().Info().PageSize))
		sum := fnv.New64a()
		sum.Write(meta[boltHeader:boltMetaSum])
		if err != nil || sum.Sum64() != binary.NativeEndian.Uint64(meta[boltMetaSum:]) {
			return errLostCommit
		}
	}
	return nil
}

// warn reports damage that does not stop the work in hand, once.
func (db *database) warn(damage error) {
	if tell := db.store.config.Damaged; damage != nil && tell != nil && !db.warned.Swap(true) {
		tell(named(db.path, damage))
	}
}

// survey finds the first fault in the trees that lead to names and runs.
func (db *database) survey(file *os.File, tx *bolt.Tx) error {
	if db.memory.sound() {
		return nil
	}
	fault := guard(func() error { return newPageCheck(file, tx).skeleton() })
	if fault == nil {
		db.memory.surveyed = time.Now()
	} else {
		db.warn(fmt.Errorf("%w; files may be missing or out of date, so copy out what you need", fault))
	}
	return fault
}

// A route follows branch pages ahead of bbolt, which would follow a circle
// until the stack or the memory is used up; neither can be recovered from.
type route struct {
	file     *os.File
	pageSize uint64
	key      []byte
	seen     map[uint64]bool
}

// checkRoute fails unless the way to a key ends at a leaf. A nil key stands
// for all keys.
func checkRoute(file *os.File, b *bolt.Bucket, key []byte) error {
	if b.Root() == 0 {
		return nil
	}
	r := route{file, uint64(b.Tx().DB().Info().PageSize), key, map[uint64]bool{}}
	return r.follow(uint64(b.Root()))
}

func (r *route) follow(id uint64) error {
	order := binary.NativeEndian
	header := r.read(id, 0, boltHeader)
	kind, count := order.Uint16(header[8:]), int(order.Uint16(header[10:]))
	switch {
	case r.seen[id] || order.Uint64(header) != id:
		return badPage(id)
	case kind == boltLeaf:
		return nil
	case kind != boltBranch || count == 0:
		return badPage(id)
	}
	r.seen[id] = true
	elements := r.read(id, boltHeader, uint64(count)*boltElement)
	first, end := 0, count
	if r.key != nil {
		first = r.choose(id, elements)
		end = first + 1
	}
	for i := first; i < end; i++ {
		if err := r.follow(order.Uint64(elements[i*boltElement+8:])); err != nil {
			return err
		}
	}
	return nil
}

// choose picks the child that bbolt will, even if the keys are out of order.
func (r *route) choose(id uint64, elements []byte) int {
	exact := false
	i := sort.Search(len(elements)/boltElement, func(i int) bool {
		at := i * boltElement
		position, size := binary.NativeEndian.Uint32(elements[at:]), binary.NativeEndian.Uint32(elements[at+4:])
		key := r.read(id, uint64(boltHeader+at)+uint64(position), min(uint64(size), uint64(len(r.key)+1)))
		order := bytes.Compare(key, r.key)
		exact = exact || order == 0
		return order >= 0
	})
	if !exact && i > 0 {
		i--
	}
	return i
}

// read gives zeros for what cannot be read, and zeros are no valid page.
func (r *route) read(id, at, size uint64) []byte {
	b := make([]byte, size)
	_, _ = r.file.ReadAt(b, int64(id*r.pageSize+at))
	return b
}

// approach must come before bbolt looks for a key in a top-level bucket. If
// the way is broken, it panics for guard to report, as bbolt itself would.
func (t tables) approach(b *bolt.Bucket, key []byte) *bolt.Bucket {
	if t.fault != nil {
		if err := checkRoute(t.raw, b, key); err != nil {
			panic(err)
		}
	}
	return b
}

// doubt tells why the names that begin with prefix might be more than were found.
// A damaged key fails its record's checksum, and it lies either where the search
// began, which is checked here, or among the records passed over after that.
func (t tables) doubt(prefix []byte, passedDamage bool, fits func(key []byte) bool) error {
	if t.fault != nil {
		return t.fault
	}
	damaged := func(key, sealed []byte) bool {
		if key == nil || fits(key) {
			return false // what fits reports its own damage
		}
		_, err := t.db.seal.openRecord(key, sealed)
		return err != nil
	}
	cursor := t.bucket(bucketNames).Cursor()
	before := cursor.Prev
	if key, _ := cursor.Seek(prefix); key == nil {
		before = cursor.Last
	}
	if passedDamage || damaged(before()) || damaged(cursor.Seek(prefix)) {
		return fmt.Errorf("%s: %w: the unreadable name of a file may be one that fits", t.db.path, ErrDamaged)
	}
	return nil
}

// withDoubt adds an unreadable File that stands for whatever damage may hide.
func (t tables) withDoubt(files []File, kind Kind, pattern string, doubt error) []File {
	if doubt == nil {
		return files
	}
	return append(files, File{db: t.db, kind: kind, record: string(entry{name: pattern}.encode()), err: new(doubt)})
}
