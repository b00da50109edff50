package index

import (
	"context"
	"slices"
)

// Forget consolidates the index and takes out all else that it has learned from
// texts that are gone: the string entries that no remaining text has.
func (k *Keeper) Forget(ctx context.Context) error {
	err := k.Consolidate(ctx)
	if err == nil {
		err = k.repeat(ctx, func(x *Index, _ *census) (bool, error) { return false, x.blankUnusedStrings(ctx) })
	}
	if IsDamage(err) {
		return k.Rebuild(ctx)
	}
	return err
}

// blankUnusedStrings leaves a zero, which is no string's key, in the place of
// each unused string, since the others are numbered by their places.
func (x *Index) blankUnusedStrings(ctx context.Context) error {
	const firstGroup = (singleCount + pairCount) / groupSize
	used := make([]uint64, len(x.strings.keys))
	for _, s := range x.loaded {
		for g := firstGroup; g < groupCount; g++ {
			err := s.eachList(ctx, x.shelf, g, func(i int, l list) {
				if n := (g-firstGroup)*groupSize + i; len(l) > 0 && n < len(used) {
					used[n] = x.strings.keys[n]
				}
			})
			if err != nil {
				return err
			}
		}
	}
	if slices.Equal(used, x.strings.keys) {
		return nil
	}
	s := x.begin(ctx)
	defer s.Abort()
	s.strings = used
	return s.commit()
}
