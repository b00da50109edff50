package areas

import (
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"
)

const (
	// surveyLife bounds how long damage that leaves no trace in the file's
	// state, such as a failing disk's, can go unnoticed.
	surveyLife = time.Minute

	// maxListings is how many expansions of wildcards a database remembers.
	maxListings = 8
)

// A fileState tells whether anybody has written to a database. Every commit
// raises the transaction's number; the rest shows rewrites and other programs.
type fileState struct {
	info fs.FileInfo // nil if unknown
	txID int
}

func stateOf(file *os.File, txID int) fileState {
	info, err := file.Stat()
	if err != nil {
		return fileState{}
	}
	return fileState{info, txID}
}

func (a fileState) same(b fileState) bool {
	return a.info != nil && b.info != nil && a.txID == b.txID && os.SameFile(a.info, b.info) &&
		a.info.Size() == b.info.Size() && a.info.ModTime().Equal(b.info.ModTime())
}

// A memory is what a Store has learnt of a database in one state, kept between
// snapshots. The Store's own commits carry it forward; any other write ends it.
// It is used under db.mu, and if that is shared, under the snapshot's lock too.
type memory struct {
	state    fileState
	surveyed time.Time // when the trees were last found sound
	chunks   map[chunkID]chunkPlace
	listings []listing // the one used last is last
}

type listing struct {
	pattern string // folded
	files   []File
}

// confirm forgets everything unless tx begins where the memory left off.
func (m *memory) confirm(file *os.File, tx *bolt.Tx) {
	committed := tx.ID()
	if tx.Writable() {
		committed--
	}
	if state := stateOf(file, committed); !state.same(m.state) {
		*m = memory{state: state, chunks: map[chunkID]chunkPlace{}}
	}
}

// advance follows a change that has been committed and is still locked.
func (m *memory) advance(c *change) {
	m.state = stateOf(c.raw, m.state.txID+1)
	if c.renamed {
		m.listings = nil
	}
	maps.DeleteFunc(m.chunks, func(id chunkID, place chunkPlace) bool { return place.inline || c.touched[id.run] })
}

func (m *memory) sound() bool { return !m.surveyed.IsZero() && time.Since(m.surveyed) < surveyLife }

// matching is tables.matching, which for a wildcard it repeats only if it must.
func (m *memory) matching(t tables, pattern string) []File {
	if t.fault != nil || !hasWildcards(pattern) {
		return t.matching(pattern)
	}
	found := listing{pattern: pattern}
	if i := slices.IndexFunc(m.listings, func(l listing) bool { return l.pattern == pattern }); i >= 0 {
		found = m.listings[i]
		m.listings = slices.Delete(m.listings, i, i+1)
	} else {
		found.files = slices.Clip(t.matching(pattern)) // so that appending copies
	}
	if len(m.listings) == maxListings {
		m.listings = slices.Delete(m.listings, 0, 1)
	}
	m.listings = append(m.listings, found)
	return found.files
}

// forget makes the next snapshot read everything from the file again.
func (db *database) forget() {
	db.mu.Lock()
	defer db.mu.Unlock()
	db.closeSnapshot()
	db.memory = memory{}
}
