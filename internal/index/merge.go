package index

import (
	"context"
	"slices"

	"sigma/areas"
)

// A step is one change of an index. It happens wholly or not at all, and fails
// with areas.ErrConflict if another process has made one meanwhile.
type step struct {
	*areas.ShelfChange
	manifest // as it will be
}

func (x *Index) begin(ctx context.Context) *step {
	s := &step{x.shelf.Begin(ctx), x.manifest}
	s.segments = slices.Clone(s.segments)
	s.Expect(manifestName, x.id)
	return s
}

func (s *step) commit() error {
	if err := s.Put(manifestName, s.encode()); err != nil {
		return err
	}
	return s.Commit()
}

func (s *step) remove(old *segment) {
	old.delete(s.ShelfChange)
	s.segments = slices.DeleteFunc(s.segments, func(n uint64) bool { return n == old.number })
}

// startMerge makes the sources the last segments, and begins the one that will
// replace them. It has only the texts that some file still has.
func (s *step) startMerge(sources []*segment, c *census) error {
	var h head
	for _, source := range sources {
		s.segments = append(slices.DeleteFunc(s.segments, func(n uint64) bool { return n == source.number }), source.number)
		for i, p := range source.pieces {
			if c.isLive(source, i) {
				h.pieces = append(h.pieces, p)
			}
		}
	}
	s.merging, s.target = len(sources), newNumber()
	return s.Put(segmentName(s.target), h.encode())
}

// advanceMerge writes the merged segment, entry by entry, up to the given group.
// Searches use the sources until it is whole. It reports whether it did anything.
func (x *Index) advanceMerge(ctx context.Context, to int) (bool, error) {
	target, err := loadSegment(ctx, x.shelf, x.target)
	if err != nil || len(target.groups) >= to {
		return false, err
	}
	// One step's parts are committed together; this bounds what a crash undoes,
	// and how long the commit keeps others waiting.
	to = min(to, len(target.groups)+max(groupCount*2*bucketBlocks/max(target.blocks(), 1), 1))
	sources := x.loaded[len(x.loaded)-x.merging:]
	moves := movesInto(target, sources)
	s := x.begin(ctx)
	defer s.Abort()
	// Reading first frees the database while the lists are merged: a search in
	// another shell has to store its hit list.
	var stored [groupCount][][]byte
	for g := len(target.groups); g < to; g++ {
		for _, source := range sources {
			data, err := source.read(ctx, x.shelf, g, 0, source.groups[g].size)
			if err != nil {
				return false, err
			}
			stored[g] = append(stored[g], data)
		}
	}
	x.shelf.Release()
	err = target.write(s.ShelfChange, to, func(g int, into *group) error {
		for n, source := range sources {
			err := source.decodeGroup(stored[g][n], func(i int, l list) {
				for _, block := range l {
					if moved := moves[n][block]; moved >= 0 {
						into[i] = append(into[i], uint16(moved))
					}
				}
			})
			if err != nil {
				return err
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return false, err
	}
	if to == groupCount {
		for _, source := range sources {
			s.remove(source)
		}
		s.segments, s.merging, s.target = append(s.segments, target.number), 0, 0
	}
	return true, s.commit()
}

// movesInto returns, for each block of each source, its number in the target or
// -1. The target's pieces are some of the sources', in order.
func movesInto(target *segment, sources []*segment) [][]int32 {
	moves, next := make([][]int32, len(sources)), 0
	for n, source := range sources {
		moves[n] = slices.Repeat([]int32{-1}, source.blocks())
		for i, p := range source.pieces {
			if next < len(target.pieces) && target.pieces[next] == p {
				for block := range len(p.starts) {
					moves[n][source.bases[i]+block] = int32(target.bases[next] + block)
				}
				next++
			}
		}
	}
	return moves
}
