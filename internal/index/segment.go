package index

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"

	"sigma/areas"
)

// The sizes of segments, in blocks.
const (
	bucketBlocks    = 1 << 10  // up to which the gradual merge grows one
	builtBlocks     = 8 << 10  // built at once: 92 MB of rows
	containerBlocks = 32 << 10 // up to which consolidation grows one
)

// A segment is the table for some blocks.
type segment struct {
	head
	number uint64
	bases  []int // the first block of each piece, and the number of blocks

	mu    sync.Mutex
	parts map[int]areas.File
}

func newSegment(number uint64, h head) *segment {
	s := &segment{head: h, number: number, bases: make([]int, len(h.pieces)+1), parts: map[int]areas.File{}}
	for i, p := range h.pieces {
		s.bases[i+1] = s.bases[i] + len(p.starts)
	}
	return s
}

// newNumber needs no lock, and cannot name a segment that a reader still knows.
func newNumber() uint64 { return rand.Uint64() | 1 }

func (s *segment) blocks() int { return s.bases[len(s.pieces)] }

func (s *segment) size() (bytes int64) {
	for _, g := range s.groups {
		bytes += int64(g.size)
	}
	return bytes
}

// readFile returns the whole of a file on the shelf.
func readFile(ctx context.Context, f areas.File) (string, error) {
	data := make([]byte, f.Size())
	err := readAt(ctx, f, data, 0)
	return string(data), err
}

func readAt(ctx context.Context, f areas.File, p []byte, offset int) error {
	r, err := f.Open(ctx)
	if err != nil {
		return err
	}
	defer r.Close()
	if n, err := r.ReadAt(p, int64(offset)); n < len(p) {
		if err == io.EOF {
			return errUnreadable
		}
		return err
	}
	return nil
}

// errMissing is damage, unless another process has just merged the segment away.
var errMissing = errors.New("a part of the index is missing")

func get(ctx context.Context, shelf areas.Shelf, name string) (areas.File, error) {
	f, found, err := shelf.Get(ctx, name)
	if err == nil && !found {
		err = errMissing
	}
	return f, err
}

func loadSegment(ctx context.Context, shelf areas.Shelf, number uint64) (*segment, error) {
	f, err := get(ctx, shelf, segmentName(number))
	if err != nil {
		return nil, err
	}
	data, err := readFile(ctx, f)
	if err != nil {
		return nil, err
	}
	h, err := decodeHead(data)
	return newSegment(number, h), err
}

// read returns the bytes of a group from one offset up to another.
func (s *segment) read(ctx context.Context, shelf areas.Shelf, g, from, to int) (data []byte, err error) {
	place := s.groups[g]
	s.mu.Lock()
	part, ok := s.parts[place.part]
	if !ok {
		if part, err = get(ctx, shelf, partName(s.number, place.part)); err == nil {
			s.parts[place.part] = part
		}
	}
	s.mu.Unlock()
	if err != nil {
		return nil, err
	}
	data = make([]byte, min(to, place.size)-from)
	return data, readAt(ctx, part, data, place.offset+from)
}

// list returns the blocks that have an entry.
func (s *segment) list(ctx context.Context, shelf areas.Shelf, e entry) (list, error) {
	g := int(e / groupSize)
	data, err := s.read(ctx, shelf, g, 0, maxGroupHead)
	if err != nil {
		return nil, err
	}
	bounds, err := listBounds(data, s.groups[g].size)
	from, to := int(bounds[e%groupSize]), int(bounds[e%groupSize+1])
	switch {
	case err != nil || from == to:
		return nil, err
	case to <= len(data):
		data = data[from:to]
	default:
		if data, err = s.read(ctx, shelf, g, from, to); err != nil {
			return nil, err
		}
	}
	return decodeList(nil, data, s.blocks())
}

// eachList calls use with the list of each entry of a group.
func (s *segment) eachList(ctx context.Context, shelf areas.Shelf, g int, use func(i int, l list)) error {
	data, err := s.read(ctx, shelf, g, 0, s.groups[g].size)
	if err != nil {
		return err
	}
	return s.decodeGroup(data, use)
}

func (s *segment) decodeGroup(data []byte, use func(i int, l list)) error {
	bounds, err := listBounds(data, len(data))
	var l list
	for i := 0; i < groupSize && err == nil; i++ {
		if l, err = decodeList(l[:0], data[bounds[i]:bounds[i+1]], s.blocks()); err == nil {
			use(i, l)
		}
	}
	return err
}

// write adds to a segment its next groups, up to the given one, which fill
// makes on all cores. It writes the head too.
func (s *segment) write(change *areas.ShelfChange, to int, fill func(g int, into *group) error) error {
	const partGroups = 16
	lists := make([]group, min(runtime.GOMAXPROCS(0), partGroups))
	for from := len(s.groups); from < to; from = len(s.groups) {
		encoded := make([][]byte, min(to-from, partGroups))
		errs := make([]error, len(lists))
		var next atomic.Int32
		var workers sync.WaitGroup
		for w := range lists {
			workers.Go(func() {
				for i := int(next.Add(1)) - 1; i < len(encoded) && errs[w] == nil; i = int(next.Add(1)) - 1 {
					lists[w].clear()
					errs[w] = fill(from+i, &lists[w])
					encoded[i] = lists[w].encode(s.blocks())
				}
			})
		}
		workers.Wait()
		var part []byte
		for _, data := range encoded {
			s.groups, part = append(s.groups, groupPlace{from, len(part), len(data)}), append(part, data...)
		}
		if err := errors.Join(errs...); err != nil {
			return err
		}
		if err := change.Put(partName(s.number, from), part); err != nil {
			return err
		}
	}
	return change.Put(segmentName(s.number), s.encode())
}

func (s *segment) delete(change *areas.ShelfChange) {
	change.Delete(segmentName(s.number))
	for g, place := range s.groups {
		if place.part == g {
			change.Delete(partName(s.number, g))
		}
	}
}
