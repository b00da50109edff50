package areas

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	bolt "go.etcd.io/bbolt"
)

// shelved is the Kind of a shelf file. No name that a user can write has it.
const shelved = Backup + 1

// A TextID identifies stored bytes within a database for as long as they are
// kept. Every empty text has the zero TextID.
type TextID struct {
	Run          uint64
	Offset, Size int64
}

func (t text) id() TextID { return TextID{t.run, t.offset, t.size} }

// TextID identifies the text of a stored file whose record is readable.
func (f File) TextID() (TextID, bool) {
	if !f.stored() || f.err != nil {
		return TextID{}, false
	}
	t, ok := f.text()
	return t.id(), ok
}

// A Shelf holds the hidden files of one database: data derived from its texts,
// which can be made again. They are never listed and never backed up. Their
// names are compared byte for byte.
type Shelf struct{ db *database }

// Shelf returns the shelf of the database that holds a stored file.
func (f File) Shelf() (Shelf, bool) {
	if !f.stored() {
		return Shelf{}, false
	}
	return Shelf{f.db}, true
}

// Shelf returns the shelf of the database that a MEMO or SIGMA name points into.
func (s *Store) Shelf(n Name) (Shelf, error) {
	switch {
	case n.Kind == Memo:
		return Shelf{s.memo}, nil
	case n.Kind != Shared:
		return Shelf{}, fmt.Errorf("%s: is not a name in the MEMO or SIGMA area", n)
	case hasWildcards(n.Owner):
		return Shelf{}, fmt.Errorf("%s: the owner cannot hold wildcards here", n)
	}
	return Shelf{s.shared(n.Owner)}, nil
}

// Changed returns the shelves of the databases whose named files this Store
// has changed since the last call.
func (s *Store) Changed() (shelves []Shelf) {
	for _, db := range s.databases() {
		if db.changed.Swap(false) {
			shelves = append(shelves, Shelf{db})
		}
	}
	return shelves
}

// Writable reports whether the database is one's own.
func (sh Shelf) Writable() bool { return sh.db != nil && sh.db.path != "" && !sh.db.foreign() }

// Release gives back the read lock, so that other processes can write while this
// one computes. The next read takes it again.
func (sh Shelf) Release() { sh.db.release() }

// Files returns the database's named files that fit a pattern, in name order.
// As with Expand, the caller must not modify the slice.
func (sh Shelf) Files(ctx context.Context, pattern string) ([]File, error) {
	return sh.db.matching(ctx, pattern)
}

// Get finds a shelf file. One whose record is damaged is found, and has an Err.
func (sh Shelf) Get(ctx context.Context, name string) (f File, found bool, err error) {
	err = sh.db.view(ctx, func(t tables) error {
		key := t.db.seal.shelfKey(name)
		shelf, err := t.shelf(key)
		if shelf == nil {
			return err
		}
		if sealed := shelf.Get(key); sealed != nil {
			f, found = t.file(shelved, key, sealed, new(arena)), true
		}
		return nil
	})
	return f, found, err
}

// Names lists the shelf files that begin with prefix, in order. In a protected
// area a damaged record has a made-up name, under which it can be deleted.
func (sh Shelf) Names(ctx context.Context, prefix string) (names []string, err error) {
	err = sh.db.view(ctx, func(t tables) error {
		files, err := t.shelfFiles(prefix)
		for _, f := range files {
			names = append(names, f.entry().name)
		}
		return err
	})
	slices.Sort(names)
	return names, err
}

// Size is the number of bytes in the shelf's files.
func (sh Shelf) Size(ctx context.Context) (size int64, err error) {
	err = sh.db.view(ctx, func(t tables) error {
		files, err := t.shelfFiles("")
		for _, f := range files {
			size += f.Size()
		}
		return err
	})
	return size, err
}

// shelfKey is nameKey for a shelf file. No named file has a slash, so a hidden
// key does not show that the two have one name.
func (s sealer) shelfKey(name string) []byte {
	if s.key == nil || strings.HasPrefix(name, hiddenMark) {
		return []byte(name)
	}
	return s.key.hide("/" + name)
}

// shelf returns the bucket, if there is one, once the way to a key (nil for all)
// is known to be safe. The survey leaves it out, so that its damage stays its own.
func (t tables) shelf(key []byte) (*bolt.Bucket, error) {
	shelf := t.bucket(bucketShelf)
	if shelf == nil {
		return nil, nil
	}
	if err := checkRoute(t.raw, shelf, key); err != nil {
		return nil, errors.Join(ErrShelfDamaged, err)
	}
	return shelf, nil
}

func (t tables) shelfFiles(prefix string) (files []File, err error) {
	shelf, err := t.shelf(nil)
	if shelf == nil {
		return nil, err
	}
	var start []byte
	if t.db.seal.key == nil {
		start = []byte(prefix)
	}
	var records arena
	cursor := shelf.Cursor()
	for key, sealed := cursor.Seek(start); key != nil && bytes.HasPrefix(key, start); key, sealed = cursor.Next() {
		if f := t.file(shelved, key, sealed, &records); strings.HasPrefix(f.entry().name, prefix) {
			files = append(files, f)
		}
	}
	return files, nil
}
