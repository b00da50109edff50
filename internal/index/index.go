package index

import (
	"context"
	"errors"
	"slices"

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
	places  map[docKey][]place

	selection *selection // the last one made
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
	x.places = make(map[docKey][]place, n)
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

// placeOf returns the piece that has a block of a text.
func (x *Index) placeOf(key docKey, block int) (*piece, bool) {
	for _, at := range x.places[key] {
		if p := &at.pieces[at.piece]; p.first <= block && block < p.first+len(p.starts) {
			return p, true
		}
	}
	return nil, false
}

// covers reports whether every block of a text is in some segment.
func (x *Index) covers(key docKey) bool {
	for block := 0; block < key.blocks(); {
		p, ok := x.placeOf(key, block)
		if !ok {
			return false
		}
		block = p.first + len(p.starts)
	}
	return true
}

// A census compares the index with the files that it should cover.
type census struct {
	live    map[docKey]bool
	covered []doc
	// waiting is the input area: texts that are in no segment yet. Searches
	// scan them.
	waiting []doc
}

func (x *Index) takeCensus(ctx context.Context) (census, error) {
	c := census{live: make(map[docKey]bool, len(x.places))}
	for _, pattern := range x.patterns {
		files, err := x.shelf.Files(ctx, pattern)
		if err != nil {
			return c, err
		}
		for _, f := range files {
			d, ok := docOf(f)
			if !ok || c.live[d.docKey] {
				continue
			}
			if c.live[d.docKey] = true; x.covers(d.docKey) {
				c.covered = append(c.covered, d)
			} else {
				c.waiting = append(c.waiting, d)
			}
		}
	}
	return c, nil
}

// liveBlocks returns how many of a segment's blocks some file still has.
func (c *census) liveBlocks(s *segment) (n int) {
	for _, p := range s.pieces {
		if c.live[p.docKey] {
			n += len(p.starts)
		}
	}
	return n
}

// A Status describes an index.
type Status struct {
	Texts, WaitingTexts          int
	TextBytes, WaitingBytes      int64
	Bytes                        int64 // of the index
	Segments, Strings            int
	Blocks, DeadBlocks           int
	MergedGroups, GroupsPerMerge int // how far the merge in progress is, if there is one
}

// Status counts what the index holds.
func (x *Index) Status(ctx context.Context) (Status, error) {
	c, err := x.takeCensus(ctx)
	st := Status{
		Texts: len(c.covered), TextBytes: sizeOf(c.covered), WaitingTexts: len(c.waiting), WaitingBytes: sizeOf(c.waiting),
		Segments: len(x.loaded),
	}
	for _, key := range x.strings.keys {
		if key != 0 {
			st.Strings++
		}
	}
	for _, s := range x.loaded {
		st.Bytes, st.Blocks, st.DeadBlocks = st.Bytes+s.size(), st.Blocks+s.blocks(), st.DeadBlocks+s.blocks()-c.liveBlocks(s)
	}
	if err == nil && x.merging > 0 {
		var target *segment
		if target, err = loadSegment(ctx, x.shelf, x.target); err == nil {
			st.MergedGroups, st.GroupsPerMerge = len(target.groups), groupCount
		}
	}
	return st, err
}
