package index

import (
	"context"
	"errors"
	"fmt"

	"sigma/areas"
)

// Check compares the index with the texts. Where it is wrong or unreadable, it
// is built again, and the fault is returned as found.
func (k *Keeper) Check(ctx context.Context) (found, err error) {
	for tries := 0; ; tries++ {
		x, err := Open(ctx, k.Shelf, nil)
		if err == nil {
			err = x.verify(ctx)
		}
		if _, inText := errors.AsType[textFault](err); err == nil || inText || ctx.Err() != nil {
			// A damaged text is not the index's fault, and is reported with the files.
			return nil, ctx.Err()
		}
		if now, _ := Open(ctx, k.Shelf, x); x != nil && now != nil && now.id != x.id && tries < 10 {
			continue // it was being changed
		}
		if !IsDamage(err) {
			return nil, err
		}
		return err, k.Rebuild(ctx)
	}
}

type textFault struct{ error }

// verify adds up a hash of each block's entries in two ways: from the lists, and
// from the text.
func (x *Index) verify(ctx context.Context) error {
	if patterns, err := readPatterns(ctx, x.shelf); err != nil {
		return err
	} else if fmt.Sprint(patterns) != fmt.Sprint(x.patterns) {
		return errUnreadable
	}
	sums := map[*segment][]uint64{}
	segments := x.loaded
	if x.merging > 0 {
		target, err := loadSegment(ctx, x.shelf, x.target)
		if err != nil {
			return err
		}
		segments = append(segments[:len(segments):len(segments)], target)
	}
	for _, s := range segments {
		sum := make([]uint64, s.blocks())
		for g := range s.groups {
			err := s.eachList(ctx, x.shelf, g, func(i int, l list) {
				hash := hashOf(entry(g*groupSize + i))
				for _, block := range l {
					sum[block] += hash
				}
			})
			if err != nil {
				return err
			}
		}
		sums[s] = sum
	}
	c, err := x.takeCensus(ctx)
	if err != nil {
		return textFault{err}
	}
	var wrong error
	err = eachBlock(ctx, c.covered, x.strings, func(d *doc, b *block) error {
		sum := b.row.sum()
		for _, at := range x.places[d.docKey] {
			p := &at.pieces[at.piece]
			if i := b.number - p.first; 0 <= i && i < len(p.starts) && (sums[at.segment][at.bases[at.piece]+i] != sum || start(p.starts[i]) != b.start) {
				wrong = fmt.Errorf("%w: the index is wrong for %s", areas.ErrDamaged, d.file)
			}
		}
		return wrong
	})
	if err != nil && wrong == nil {
		return textFault{err}
	}
	return wrong
}

func hashOf(e entry) uint64 {
	h := uint64(e+1) * multiplier
	return (h ^ h>>29) * multiplier
}

func (r *row) sum() (sum uint64) {
	eachBit(r[:], func(e int) { sum += hashOf(entry(e)) })
	return sum
}

func readPatterns(ctx context.Context, shelf areas.Shelf) ([]string, error) {
	f, found, err := shelf.Get(ctx, patternsName)
	if err != nil || !found {
		return nil, err
	}
	data, err := readFile(ctx, f)
	if err != nil {
		return nil, err
	}
	d := decoder{rest: data}
	return d.patterns(), d.err
}

// Rebuild makes the index again from its patterns, with new string entries.
func (k *Keeper) Rebuild(ctx context.Context) error {
	patterns, err := readPatterns(ctx, k.Shelf)
	if len(patterns) == 0 || err != nil {
		// The manifest has them too. If both are lost, the index goes.
		patterns = nil
		if f, found, _ := k.Shelf.Get(ctx, manifestName); found {
			data, _ := readFile(ctx, f)
			if m, err := decodeManifest(data); err == nil {
				patterns = m.patterns
			}
		}
	}
	if err := k.reset(ctx, patterns); err != nil {
		return err
	}
	return k.Complete(ctx)
}

// Drop removes the index, whatever state it is in.
func (k *Keeper) Drop(ctx context.Context) error { return k.reset(ctx, nil) }

// reset replaces whatever is there by an empty index with the given patterns.
func (k *Keeper) reset(ctx context.Context, patterns []string) error {
	names, err := k.Shelf.Names(ctx, manifestName)
	if err != nil || len(names)+len(patterns) == 0 {
		return err
	}
	s := &step{k.Shelf.Begin(ctx), manifest{patterns: patterns}}
	defer s.Abort()
	for _, name := range names {
		if len(patterns) == 0 || name != manifestName && name != patternsName {
			s.Delete(name)
		}
	}
	if len(patterns) == 0 {
		return s.Commit()
	}
	if err := s.Put(patternsName, encodePatterns(patterns)); err != nil {
		return err
	}
	return s.commit()
}

// IsDamage reports whether an error of the index is one that Check would mend.
func IsDamage(err error) bool {
	return errors.Is(err, areas.ErrDamaged) || errors.Is(err, areas.ErrShelfDamaged) || errors.Is(err, errMissing)
}
