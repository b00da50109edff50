package index

import "context"

// A census compares the index with the files that it should cover.
type census struct {
	live    map[*segment][]bool // by piece: whether some file still has its text
	covered []doc
	// waiting is the input area: texts that are in no segment yet. Searches
	// scan them.
	waiting []doc
}

// takeCensus follows every change of a file, so it looks each text up only once.
func (x *Index) takeCensus(ctx context.Context) (census, error) {
	c := census{live: map[*segment][]bool{}, covered: make([]doc, 0, len(x.places))}
	for _, s := range x.loaded {
		c.live[s] = make([]bool, len(s.pieces))
	}
	unplaced := map[docKey]bool{}
	for _, pattern := range x.patterns {
		files, err := x.shelf.Files(ctx, pattern)
		if err != nil {
			return c, err
		}
		for i := range files {
			if d, ok := docOf(&files[i]); ok {
				c.count(d, x.places[d.docKey], unplaced)
			}
		}
	}
	return c, nil
}

// count enters a text, unless it has been met under another name.
func (c *census) count(d doc, at places, unplaced map[docKey]bool) {
	if len(at) == 0 {
		if !unplaced[d.docKey] {
			unplaced[d.docKey], c.waiting = true, append(c.waiting, d)
		}
		return
	}
	for _, p := range at {
		live := &c.live[p.segment][p.piece]
		if *live {
			return
		}
		*live = true
	}
	if at.cover(d.blocks()) {
		c.covered = append(c.covered, d)
	} else {
		c.waiting = append(c.waiting, d)
	}
}

// isLive reports whether some file has a piece. A segment that was built after
// the census has nothing else.
func (c *census) isLive(s *segment, piece int) bool {
	live, counted := c.live[s]
	return !counted || live[piece]
}

// liveBlocks returns how many of a segment's blocks some file still has.
func (c *census) liveBlocks(s *segment) (n int) {
	for i, live := range c.live[s] {
		if live {
			n += len(s.pieces[i].starts)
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
