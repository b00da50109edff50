package areas

import (
	"bytes"
	"encoding/binary"
	"os"
	"slices"
	"strings"

	bolt "go.etcd.io/bbolt"
)

// tables reads the buckets of a database within a transaction. A bucket that
// damage has taken away is nil, and guard reports the panic.
type tables struct {
	db  *database
	tx  *bolt.Tx
	raw *os.File

	fault error // in the trees, which are then read with care; never when writing
}

func (t tables) bucket(name string) *bolt.Bucket { return t.tx.Bucket([]byte(name)) }

// entries is the bucket that holds the files of a kind.
func (t tables) entries(kind Kind) *bolt.Bucket {
	if kind.IsZone() {
		return t.bucket(kind.letter())
	}
	if kind == shelved {
		return t.bucket(bucketShelf)
	}
	return t.bucket(bucketNames)
}

// record returns the content under a key, or "" if there is none.
func (t tables) record(bucket *bolt.Bucket, key []byte) (string, error) {
	sealed := t.approach(bucket, key).Get(key)
	if sealed == nil {
		return "", nil
	}
	content, err := t.db.seal.openRecord(key, sealed)
	return string(content), err
}

func (t tables) backupBytes() (int64, error) {
	record, err := t.record(t.bucket(bucketMeta), []byte(keyBackupBytes))
	d := decoder{rest: record}
	return d.number(), err
}

// zone lists a zone from the top, to the given depth or All.
func (t tables) zone(kind Kind, depth int) []File {
	var files []File
	var records arena
	cursor := t.approach(t.entries(kind), nil).Cursor()
	for key, sealed := cursor.Last(); key != nil && len(files) != depth; key, sealed = cursor.Prev() {
		f := t.file(kind, key, sealed, &records)
		f.stamp, f.depth = binary.BigEndian.Uint64(key), int32(len(files)+1)
		files = append(files, f)
	}
	return files
}

// matching lists the named files that fit a folded pattern.
func (t tables) matching(pattern string) []File {
	kind := Memo
	if t.db.owner != "" {
		kind = Shared
	}
	var records arena
	names := t.bucket(bucketNames)
	wild := strings.IndexAny(pattern, wildcards)
	if wild < 0 {
		key := t.db.seal.nameKey(pattern)
		if sealed := t.approach(names, key).Get(key); sealed != nil {
			return []File{t.file(kind, key, sealed, &records)}
		}
		return t.withDoubt(nil, kind, pattern, t.doubt(key, false, func([]byte) bool { return false }))
	}
	if t.db.seal.key != nil {
		return t.matchingHidden(pattern)
	}
	prefix, rest := []byte(pattern[:wild]), []byte(pattern[wild:])
	t.approach(names, nil)
	everything := pattern[wild:] == "*"
	fits := func(key []byte) bool {
		return bytes.HasPrefix(key, prefix) && (everything || matchWildcards(rest, key[wild:]))
	}
	// Gathering in blocks is cheaper than growing one slice or walking twice.
	var blocks [][]File
	block, passedDamage := make([]File, 0, 16), false
	cursor := names.Cursor()
	for key, sealed := cursor.Seek(prefix); key != nil; key, sealed = cursor.Next() {
		if fits(key) {
			if len(block) == cap(block) {
				blocks, block = append(blocks, block), make([]File, 0, min(2*len(block), 1024))
			}
			block = append(block, t.file(kind, key, sealed, &records))
			continue
		}
		if _, err := t.db.seal.openRecord(key, sealed); err != nil {
			passedDamage = true
		}
		if !bytes.HasPrefix(key, prefix) {
			break
		}
	}
	return t.withDoubt(slices.Concat(append(blocks, block)...), kind, pattern, t.doubt(prefix, passedDamage, fits))
}

// file makes the File of a record. A damaged one spoils no other.
func (t tables) file(kind Kind, key, sealed []byte, records *arena) File {
	content, err := t.db.seal.openRecord(key, sealed)
	if err != nil {
		var substitute entry
		if !kind.IsZone() {
			substitute.name = string(key)
		}
		return File{db: t.db, kind: kind, record: string(substitute.encode()), err: new(err)}
	}
	f := File{db: t.db, kind: kind, record: records.keep(content)}
	f.predecode()
	return f
}

// An arena copies many small strings out of the memory map into few allocations.
type arena struct{ strings.Builder }

func (a *arena) keep(b []byte) string {
	if size := a.Cap(); a.Len()+len(b) > size {
		a.Reset() // growing would copy what has been handed out
		a.Grow(max(len(b), min(2*size, 64<<10)))
	}
	start := a.Len()
	a.Write(b)
	return a.String()[start:]
}
