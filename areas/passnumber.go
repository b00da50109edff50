package areas

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"

	bolt "go.etcd.io/bbolt"
	"golang.org/x/text/unicode/norm"
)

// ErrPassnumber is wrapped by the error for a wrong pass number.
var ErrPassnumber = errors.New("the pass number is wrong")

var errResealed = errors.New("the pass number of the area was changed meanwhile; give the command again")

// locked is the lock of a database whose key this process lacks.
type locked string

func (locked) Error() string { return "it needs a pass number; set SIGMA_PASSNUMBER" }

// adoptSeal makes db.seal that of the file just opened, which another process
// may have rewritten. The caller holds db.mu.
func (db *database) adoptSeal(tx *bolt.Tx) error {
	lock, key := string(tx.Bucket([]byte(bucketMeta)).Get([]byte(keyLock))), db.key.Load()
	if lock == "" {
		key = nil
	} else if key == nil || key.lock != lock {
		return locked(lock)
	}
	if db.seal.key != key {
		db.seal.key = key
	}
	return nil
}

// unlocking repeats try for as long as it fails for want of a key that can be
// had. No lock is held while the user is asked.
func (db *database) unlocking(ctx context.Context, try func() error) error {
	for {
		err := try()
		lock, isLocked := errors.AsType[locked](err)
		if !isLocked {
			return err
		}
		if err := db.unlock(ctx, lock); err != nil {
			return fmt.Errorf("the SIGMA area of %s: %w", db.owner, db.blame(err))
		}
	}
}

func (db *database) unlock(ctx context.Context, lock locked) error {
	db.asking.Lock()
	defer db.asking.Unlock()
	if key := db.key.Load(); key != nil && key.lock == string(lock) {
		return nil
	}
	config, failure := &db.store.config, error(lock)
	if config.Passnumber != "" {
		if failure = db.tryPassnumber(lock, config.Passnumber); failure != ErrPassnumber {
			return failure
		}
	}
	if config.AskPassnumber == nil {
		return failure
	}
	passnumber, err := config.AskPassnumber(ctx, db.owner)
	switch {
	case err != nil:
		return err
	case passnumber == "":
		return failure
	}
	return db.tryPassnumber(lock, passnumber)
}

func (db *database) tryPassnumber(lock locked, passnumber string) error {
	key, err := openLock(string(lock), norm.NFKC.String(passnumber))
	switch {
	case err != nil:
		return err
	case key == nil:
		return ErrPassnumber
	}
	db.key.Store(key)
	return nil
}

// currentSeal is the seal that new texts need.
func (db *database) currentSeal(ctx context.Context) (seal sealer, err error) {
	if db.owner != "" {
		err = db.view(ctx, func(tables) error { seal = db.seal; return nil })
	}
	return seal, err
}

// Protected reports whether one's own SIGMA area has a pass number. If it has,
// the number is needed.
func (s *Store) Protected(ctx context.Context) (bool, error) {
	seal, err := s.shared("").currentSeal(ctx)
	return seal.key != nil, err
}

// SetPassnumber rewrites one's own SIGMA area under a new key, or for ""
// unencrypted. Full-width and narrow spellings of a number are the same.
func (s *Store) SetPassnumber(ctx context.Context, passnumber string) error {
	db := s.shared("")
	if err := db.create(); err != nil {
		return err
	}
	var seal sealer
	if passnumber != "" {
		seal.key = newAreaKey(norm.NFKC.String(passnumber))
	}
	err := db.rewrite(ctx, &seal)
	if err == nil {
		db.key.Store(seal.key)
	}
	return err
}

// matchingHidden is matching where the keys say nothing, so every record is opened.
func (t tables) matchingHidden(pattern string) []File {
	type match struct {
		folded string
		file   File
	}
	var matches []match
	var records arena
	doubt := t.fault
	cursor := t.approach(t.bucket(bucketNames), nil).Cursor()
	for key, sealed := cursor.First(); key != nil; key, sealed = cursor.Next() {
		f := t.file(Shared, key, sealed, &records)
		if folded := foldName(f.entry().name); matchWildcards([]byte(pattern), []byte(folded)) {
			matches = append(matches, match{folded, f})
		} else if f.err != nil {
			doubt = *f.err
		}
	}
	slices.SortFunc(matches, func(a, b match) int { return strings.Compare(a.folded, b.folded) })
	files := make([]File, len(matches))
	for i, m := range matches {
		files[i] = m.file
	}
	return t.withDoubt(files, Shared, pattern, doubt)
}

// Reference returns a word by which Store.Follow finds a file of a protected
// area again, so that a hit list need not copy its text. Other files have none.
func (f File) Reference() (reference string, ok bool) {
	if !f.stored() || f.kind == shelved || f.err != nil {
		return "", false
	}
	f.db.mu.RLock()
	defer f.db.mu.RUnlock()
	if f.db.seal.key == nil {
		return "", false
	}
	b := appendString([]byte{byte(f.kind)}, f.db.owner)
	return hex.EncodeToString(append(b, f.record...)), true
}

// Follow returns the file of a Reference. It can be read for as long as its
// area keeps the text, under any name or in the backup zone.
func (s *Store) Follow(reference string) (File, error) {
	b, err := hex.DecodeString(reference)
	d := decoder{rest: string(b)}
	kind, owner := Kind(d.byte()), d.string()
	if err != nil || d.failed || kind != Shared && kind != Backup {
		return File{}, errors.New("the reference to a protected file is unreadable")
	}
	return File{db: s.shared(owner), kind: kind, record: d.rest, pinned: true}, nil
}
