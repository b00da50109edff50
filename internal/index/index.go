package index

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"sigma/areas"
)

// An Index is the state of one database's index at some moment. It stays usable
// while other processes change the index; at worst a search then scans.
type Index struct {
	manifest
	shelf   areas.Shelf
	id      areas.TextID // of the manifest; zero if there is none
	strings *stringTable
	loaded  []*segment
	places  map[docKey]places

	selection atomic.Pointer[selection] // the last one made; a server plans from many goroutines
}

// A place is a piece of a segment.
type place struct {
	*segment
	piece int
}

// Open returns the index of a database; one that has none has no patterns. If
// the last result is given and is still current, that is returned.
func Open(ctx context.Context, shelf areas.Shelf, last *Index) (*Index, error) {
	for tries := 1; ; tries++ {
		x, err := open(ctx, shelf, last)
		// A writer may have merged a segment away between two reads.
		if !errors.Is(err, errMissing) {
			return x, err
		} else if tries == 3 {
			return nil, errUnreadable
		}
	}
}

func open(ctx context.Context, shelf areas.Shelf, last *Index) (*Index, error) {
	x := &Index{shelf: shelf}
	f, found, err := shelf.Get(ctx, manifestName)
	if err != nil || !found {
		x.strings = newStringTable(nil)
		return x, err
	}
	if x.id, _ = f.TextID(); last != nil && last.shelf == shelf && last.id == x.id {
		return last, nil
	}
	data, err := readFile(ctx, f)
	if err != nil {
		return nil, err
	}
	if x.manifest, err = decodeManifest(data); err != nil {
		return nil, err
	}
	x.strings = newStringTable(x.manifest.strings)
	for _, number := range x.segments {
		var s *segment
		if last != nil && last.shelf == shelf && slices.Contains(last.segments, number) {
			s = last.loaded[slices.Index(last.segments, number)]
		} else if s, err = loadSegment(ctx, shelf, number); err != nil {
			return nil, err
		}
		if len(s.groups) != groupCount {
			return nil, errUnreadable
		}
		x.loaded = append(x.loaded, s)
	}
	x.findPlaces()
	return x, nil
}

func (x *Index) findPlaces() {
	n := 0
	for _, s := range x.loaded {
		n += len(s.pieces)
	}
	x.places = make(map[docKey]places, n)
	all := make([]place, 0, n)
	for _, s := range x.loaded {
		for i, p := range s.pieces {
			if all = append(all, place{s, i}); p.blocks() == len(p.starts) {
				x.places[p.docKey] = all[len(all)-1 : len(all) : len(all)]
			} else {
				x.places[p.docKey] = append(x.places[p.docKey], place{s, i})
			}
		}
	}
}

// Patterns returns the patterns of the names that are kept indexed.
func (x *Index) Patterns() []string { return x.patterns }

// places are where the pieces of one text are.
type places []place

// pieceOf returns the piece that has a block.
func (all places) pieceOf(block int) (*piece, bool) {
	for _, at := range all {
		if p := &at.pieces[at.piece]; p.first <= block && block < p.first+len(p.starts) {
			return p, true
		}
	}
	return nil, false
}

// cover reports whether each of so many blocks is in some segment.
func (all places) cover(blocks int) bool {
	for block := 0; block < blocks; {
		p, ok := all.pieceOf(block)
		if !ok {
			return false
		}
		block = p.first + len(p.starts)
	}
	return true
}
