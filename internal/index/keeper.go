package index

import (
	"context"
	"errors"
	"slices"

	"sigma/areas"
)

// DefaultBuffer is the size of the input area and the merge area together, in
// bytes of text.
const DefaultBuffer = 2 << 20

// A Keeper changes the index of one database. Everything that it does is a series
// of steps, each worked out afresh from what is stored, so that it can be killed
// at any point and any process can go on from there.
type Keeper struct {
	Shelf  areas.Shelf
	Buffer int64
	Known  *Index // the index as last opened, if it has been
	// Progress, if set, is given the bytes that are about to be indexed, and
	// returns what to tell of those done.
	Progress func(total int64) func(bytes int64)

	builder   builder
	done      func(bytes int64)
	noStrings bool // for measuring what they gain
}

// repeat takes steps until there is none left to take.
func (k *Keeper) repeat(ctx context.Context, take func(*Index, *census) (bool, error)) error {
	defer func() { k.builder = builder{} }()
	for missing := 0; ; {
		x, err := Open(ctx, k.Shelf, k.Known)
		if err != nil || len(x.patterns) == 0 {
			return err
		}
		k.Known = x
		c, err := x.takeCensus(ctx)
		if err != nil {
			return err
		}
		more, err := take(x, &c)
		if err != nil && !errors.Is(err, areas.ErrConflict) {
			// What another process has merged away cannot be read, and need not be.
			if now, _ := Open(ctx, k.Shelf, x); now == nil || now == x || missing == 100 {
				return err
			}
			missing++
		} else if err == nil && !more {
			return nil
		}
	}
}

// Keep does what the files' changes call for, and no more than keeps the input
// area within its bound.
func (k *Keeper) Keep(ctx context.Context) error {
	return k.repeat(ctx, func(x *Index, c *census) (bool, error) { return k.keepStep(ctx, x, c, max(k.Buffer/2, 1)) })
}

func (k *Keeper) keepStep(ctx context.Context, x *Index, c *census, inputArea int64) (bool, error) {
	waiting := sizeOf(c.waiting)
	if x.merging > 0 {
		// The ratio rule: the merge must be as far on as the input area is full,
		// so that it is done by the time the areas have to change places.
		return x.advanceMerge(ctx, int(min(waiting*groupCount/inputArea, groupCount)))
	}
	dead := slices.DeleteFunc(slices.Clone(x.loaded), func(s *segment) bool { return c.liveBlocks(s) > 0 })
	if waiting < inputArea && len(dead) == 0 {
		return false, nil
	}
	s := x.begin(ctx)
	defer s.Abort()
	for _, old := range dead {
		s.remove(old)
	}
	if waiting >= inputArea {
		if err := k.register(ctx, x, c, s); err != nil {
			return false, err
		}
	}
	return true, s.commit()
}

// register makes a segment of the input area. A small one is the merge area,
// and is then written gradually into the youngest bucket.
func (k *Keeper) register(ctx context.Context, x *Index, c *census, s *step) error {
	strings := x.strings
	if len(s.segments) == 0 && !k.noStrings {
		strings = chooseStrings(ctx, c.waiting)
		s.strings = strings.keys
	}
	n, blocks := 1, c.waiting[0].blocks()
	for ; n < len(c.waiting) && blocks+c.waiting[n].blocks() <= builtBlocks; n++ {
		blocks += c.waiting[n].blocks()
	}
	if k.done == nil && k.Progress != nil {
		k.done = k.Progress(sizeOf(c.waiting))
	}
	built, err := k.builder.build(ctx, s.ShelfChange, c.waiting[:n], strings)
	if err != nil {
		return err
	}
	if k.done != nil {
		k.done(sizeOf(c.waiting[:n]))
	}
	var bucket *segment
	if last := len(x.loaded) - 1; last >= 0 && slices.Contains(s.segments, x.loaded[last].number) {
		bucket = x.loaded[last]
	}
	for _, b := range built {
		s.segments = append(s.segments, b.number)
	}
	if bucket != nil && c.liveBlocks(bucket)+blocks <= bucketBlocks {
		return s.startMerge([]*segment{bucket, built[0]}, c)
	}
	return nil
}

// Complete leaves nothing in the input area or the merge area.
func (k *Keeper) Complete(ctx context.Context) error {
	return k.repeat(ctx, func(x *Index, c *census) (bool, error) {
		if x.merging > 0 {
			return x.advanceMerge(ctx, groupCount)
		}
		return k.keepStep(ctx, x, c, 1)
	})
}

// Consolidate completes the index and merges its segments into as few as can
// be, without the texts that are gone.
func (k *Keeper) Consolidate(ctx context.Context) error {
	if err := k.Complete(ctx); err != nil {
		return err
	}
	return k.repeat(ctx, func(x *Index, c *census) (bool, error) {
		if x.merging > 0 {
			return x.advanceMerge(ctx, groupCount)
		}
		for i, first := range x.loaded {
			sources, blocks := []*segment{first}, c.liveBlocks(first)
			for _, next := range x.loaded[i+1:] {
				if more := c.liveBlocks(next); blocks+more <= containerBlocks {
					sources, blocks = append(sources, next), blocks+more
				}
			}
			if len(sources) > 1 || blocks < first.blocks() {
				s := x.begin(ctx)
				defer s.Abort()
				if err := s.startMerge(sources, c); err != nil {
					return false, err
				}
				return true, s.commit()
			}
		}
		return false, nil
	})
}

// SetPatterns changes which names are kept indexed, and completes the index.
// With no pattern left, the index is removed.
func (k *Keeper) SetPatterns(ctx context.Context, edit func([]string) ([]string, error)) error {
	for {
		x, err := Open(ctx, k.Shelf, k.Known)
		if err != nil {
			return err
		}
		patterns, err := edit(slices.Clone(x.patterns))
		if err != nil {
			return err
		}
		if len(patterns) == 0 || len(x.patterns) == 0 {
			err = k.reset(ctx, patterns)
		} else {
			s := x.begin(ctx)
			if s.patterns, err = patterns, s.Put(patternsName, encodePatterns(patterns)); err == nil {
				err = s.commit()
			}
			s.Abort()
		}
		if err == nil {
			return k.Complete(ctx)
		} else if !errors.Is(err, areas.ErrConflict) {
			return err
		}
	}
}
