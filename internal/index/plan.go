package index

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/records"
	"sigma/search"
)

// A Query is what the planner needs to know of a search.
type Query struct {
	Rules pattern.Rules
	// Anchors returns patterns of which every record that matters has one,
	// as light as can be. A weight of -1 means that a pattern cannot be used.
	// It returns false if there are none.
	Anchors func(weigh func(pattern.Pattern) int) ([]pattern.Pattern, bool)
	// Widener finds the records around blocks.
	Widener *records.Widener
}

// QueryOf describes a search. With everyOccurrence, a record matters if it has a
// keyword, whether or not it answers a question.
func QueryOf(q *search.Query, everyOccurrence bool) Query {
	rules, widener := q.Narrowing()
	return Query{Rules: rules, Widener: widener, Anchors: func(weigh func(pattern.Pattern) int) ([]pattern.Pattern, bool) {
		return q.Anchors(everyOccurrence, weigh)
	}}
}

// A Stretch is whole records of a file, to be searched.
type Stretch struct {
	File int
	records.Stretch
}

// A Plan says what has to be read of some files.
type Plan struct {
	// Scan, unless it is empty, says why all has to be.
	Scan      string
	Stretches []Stretch // in order

	Lists, Blocks, Candidates, Unindexed int
}

// A selection is the index's view of a list of files.
type selection struct {
	files     []areas.File
	having    map[docKey][]int
	unindexed []int
	segments  []*segment
	blocks    int
}

func (x *Index) selectFiles(files []areas.File) *selection {
	// The store gives the very same list for as long as no name changes.
	if s := x.selection.Load(); s != nil && len(files) == len(s.files) && &files[0] == &s.files[0] {
		return s
	}
	s := &selection{files: files, having: make(map[docKey][]int, len(files))}
	numbers, used := make([]int, len(files)), map[*segment]bool{}
	for i := range files {
		d, ok := docOf(&files[i])
		places := x.places[d.docKey]
		if shelf, _ := files[i].Shelf(); !ok || shelf != x.shelf || !places.cover(d.blocks()) {
			s.unindexed = append(s.unindexed, i)
			continue
		}
		if numbers[i] = i; s.having[d.docKey] == nil {
			s.having[d.docKey] = numbers[i : i+1 : i+1]
		} else {
			s.having[d.docKey] = append(s.having[d.docKey], i)
		}
		s.blocks += d.blocks()
		for _, at := range places {
			used[at.segment] = true
		}
	}
	s.segments = slices.DeleteFunc(slices.Clone(x.loaded), func(seg *segment) bool { return !used[seg] })
	x.selection.Store(s)
	return s
}

// A candidate block is read with the pages on both sides, some of them twice, in
// small reads. Above this share of the blocks, a scan is as fast.
const (
	maxCandidateShare = 16
	fewBlocks         = 64 // so few candidates cost nothing, whatever their share
)

// Plan works out which stretches of the files can matter to a search. An error
// means that the index cannot be used, and the files have to be scanned.
func (x *Index) Plan(ctx context.Context, files []areas.File, q Query) (Plan, error) {
	if len(files) == 0 || len(x.loaded) == 0 {
		return Plan{Scan: "the files are not indexed"}, nil
	}
	s := x.selectFiles(files)
	plan := Plan{Blocks: s.blocks, Unindexed: len(s.unindexed)}
	if s.blocks == 0 {
		plan.Scan = "the files are not indexed"
		return plan, nil
	}
	// Reading a list takes about as long as scanning three blocks.
	f := &finder{ctx: ctx, x: x, segments: s.segments, speller: pattern.NewSpeller(q.Rules), lists: map[listKey]list{}, budget: 200 + s.blocks/48}
	weighed := 0
	anchors, ok := q.Anchors(func(p pattern.Pattern) int {
		if weighed++; weighed > f.budget && f.err == nil {
			f.err = errCostly
		}
		if f.err != nil {
			return -1
		}
		if found, count := f.blocksOf(p); found != nil {
			return count
		}
		return -1
	})
	var candidates map[docKey][]int
	if ok && f.err == nil {
		candidates, plan.Candidates = s.candidates(f, anchors)
	}
	switch plan.Lists = len(f.lists); {
	case errors.Is(f.err, errCostly):
		plan.Scan = f.err.Error()
	case f.err != nil:
		return plan, f.err
	case !ok:
		plan.Scan = "a question can be answered without any character that the index can look up"
	case plan.Candidates > max(s.blocks/maxCandidateShare, fewBlocks):
		plan.Scan = fmt.Sprintf("%d of %d blocks may have a hit", plan.Candidates, s.blocks)
	default:
		plan.Stretches = x.widen(ctx, s, candidates, q.Widener)
	}
	return plan, ctx.Err()
}

// candidates returns the blocks of each selected text that may have an anchor.
func (s *selection) candidates(f *finder, anchors []pattern.Pattern) (blocks map[docKey][]int, count int) {
	var all []bitset
	for _, p := range anchors {
		found, _ := f.blocksOf(p)
		if all == nil {
			all = found
		}
		for i := range found {
			for w, word := range found[i] {
				all[i][w] |= word
			}
		}
	}
	blocks = map[docKey][]int{}
	for i, set := range all {
		seg := s.segments[i]
		eachBit(set, func(block int) {
			if count > s.blocks/maxCandidateShare+fewBlocks {
				count++ // it will be a scan
				return
			}
			n := sort.SearchInts(seg.bases, block+1) - 1
			if p := &seg.pieces[n]; s.having[p.docKey] != nil {
				blocks[p.docKey], count = append(blocks[p.docKey], p.first+block-seg.bases[n]), count+len(s.having[p.docKey])
			}
		})
	}
	return blocks, count
}

// widen turns blocks into whole records, and adds the files that are not indexed.
func (x *Index) widen(ctx context.Context, s *selection, candidates map[docKey][]int, w *records.Widener) []Stretch {
	byFile := map[int][]records.Stretch{}
	for _, i := range s.unindexed {
		byFile[i] = []records.Stretch{{End: s.files[i].Size()}}
	}
	for key, blocks := range candidates {
		slices.Sort(blocks)
		stretches := []records.Stretch{{End: key.id.Size}}
		// If the text cannot be read, the search of all of it will say so.
		if r, err := s.files[s.having[key][0]].Open(ctx); err == nil {
			text := records.Blocks{Text: r, Size: key.id.Size, Encoding: key.encoding, Count: key.blocks(), Start: func(block int) (int64, charset.Shift) {
				p, _ := x.places[key].pieceOf(block)
				st := start(p.starts[block-p.first])
				return int64(block)*BlockSize - int64(st&7), charset.Shift(st >> 3)
			}}
			if widened, err := w.Widen(text, blocks); err == nil {
				stretches = widened
			}
			r.Close()
		}
		for _, i := range s.having[key] {
			byFile[i] = stretches
		}
	}
	var all []Stretch
	for _, i := range slices.Sorted(maps.Keys(byFile)) {
		for _, stretch := range byFile[i] {
			all = append(all, Stretch{i, stretch})
		}
	}
	return all
}
