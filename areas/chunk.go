package areas

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"sync"
	"unsafe"

	"sigma/areas/internal/disk"
)

type chunkID struct {
	run    uint64
	number uint32
}

// A chunkPlace says where a chunk lies in the database file. Reading it from
// there is several times faster than faulting its pages into bbolt's map.
type chunkPlace struct {
	offset, size int64
	skipped      int64  // for a piece, the bytes of its pack that came before it
	copied       []byte // instead, a tiny chunk that bbolt gave from outside its map
	inline       bool   // in a page that other runs share, so any commit may move it
}

// locate finds a chunk without touching its bytes.
func (s *snapshot) locate(x text, number uint32) (place chunkPlace, err error) {
	id := chunkID{x.run, number}
	s.mu.Lock()
	defer s.mu.Unlock()
	if place, ok := s.chunks[id]; ok {
		return place, nil
	}
	err = guard(func() error {
		t := tables{tx: s.tx, raw: s.file, fault: s.fault}
		run := t.approach(t.bucket(bucketRuns), key64(id.run)).Bucket(key64(id.run))
		if run == nil {
			// A run that was dropped has lost its count too.
			if s.fault != nil || t.bucket(bucketCounts).Get(key64(id.run)) != nil {
				return fmt.Errorf("%w: the text is missing", ErrDamaged)
			}
			return errGone
		}
		if err := checkRoute(s.file, run, key32(id.number)); err != nil {
			return err
		}
		value := run.Get(key32(id.number))
		switch {
		case len(value) > 0:
			place = s.placeOf(value)
			place.inline = run.Root() == 0
			s.chunks[id] = place
		case number > 0 || checkRoute(s.file, run, nil) != nil || !isPieces(run):
			return fmt.Errorf("%w: a chunk is missing", ErrDamaged)
		default:
			if err := checkRoute(s.file, run, pieceKey(x)); err != nil {
				return err
			}
			if value = run.Get(pieceKey(x)); len(value) == 0 {
				return errGone
			}
			place = s.placeOf(value)
			place.skipped = x.offset
		}
		return nil
	})
	return place, err
}

// forgetAfter is how many far jumps the map stays resident for. Each can fault
// in several large pages, though only a key is wanted of them.
const forgetAfter = 3

// placeOf finds in the file a value that bbolt has given.
func (s *snapshot) placeOf(value []byte) chunkPlace {
	base := s.bolt.Info().Data
	offset := uintptr(unsafe.Pointer(unsafe.SliceData(value))) - base
	if offset >= uintptr(s.tx.Size()) {
		copied := bytes.Clone(value[:min(len(value), pageSize)])
		return chunkPlace{size: int64(len(copied)), copied: copied}
	}
	place := chunkPlace{offset: int64(offset), size: int64(len(value))}
	if place.offset/chunkSize != s.lastPlace/chunkSize {
		if s.jumps++; s.jumps%forgetAfter == 0 {
			disk.Forget(base, s.tx.Size())
		}
	}
	s.lastPlace = place.offset
	return place
}

// A segment is the part of a text that lies in one chunk.
type segment struct {
	snap  *snapshot
	seal  sealer
	chunk chunkPlace
	text  text
	start int64 // of the segment in the text
	size  int64 // without the tags
}

// readText fills p[:n] from offset off of t, which must hold so many bytes.
// The rest of p is scratch space.
func (db *database) readText(ctx context.Context, t text, p []byte, n int, off int64) error {
	snap, err := db.acquire(ctx)
	if err != nil {
		return err
	}
	defer db.mu.RUnlock()
	for n > 0 {
		seg := segment{snap: snap, seal: db.seal, text: t, start: off - off%chunkSize}
		seg.size = min(chunkSize, t.size-seg.start)
		if seg.chunk, err = snap.locate(t, uint32(off/chunkSize)); err != nil {
			return err
		}
		part := int(min(int64(n), seg.start+seg.size-off))
		if err := seg.read(p, int64(part), off-seg.start); err != nil {
			return err
		}
		p, n, off = p[part:], n-part, off+int64(part)
	}
	return nil
}

// readSpace has room for a page and for the tags of a chunk.
type readSpace struct{ page, tags [pageSize]byte }

var readSpaces = sync.Pool{New: func() any { return new(readSpace) }}

// read fills p[:n] from offset from of the segment.
func (s *segment) read(p []byte, n, from int64) error {
	if whole := s.size + s.seal.tagBytes(s.size); n == s.size && int64(len(p)) >= whole {
		// Most small files come this way: text and tags in one system call.
		if err := s.fetch(p[:whole], 0); err != nil {
			return err
		}
		return s.open(p[:n], p[n:whole], 0)
	}
	space := readSpaces.Get().(*readSpace)
	defer readSpaces.Put(space)
	end := from + n
	skipped := s.seal.tagBytes(from - from%pageSize)
	tags := space.tags[:s.seal.tagBytes(end)-skipped]
	if err := s.fetch(tags, s.size+skipped); err != nil {
		return err
	}
	// Whole pages go straight to p; a cut page at either end goes through space.
	wholeEnd := end
	if end < s.size {
		wholeEnd -= end % pageSize
	}
	for at := from; at < end; {
		first := at - at%pageSize
		direct := at == first && at < wholeEnd
		pages := space.page[:min(pageSize, s.size-first)]
		if direct {
			pages = p[at-from : wholeEnd-from]
		}
		if err := s.fetch(pages, first); err != nil {
			return err
		}
		if err := s.open(pages, tags[s.seal.tagBytes(first)-skipped:], first); err != nil {
			return err
		}
		if !direct {
			copy(p[at-from:n], pages[at-first:])
		}
		at = first + int64(len(pages))
	}
	return nil
}

// fetch reads raw bytes from offset at of the segment.
func (s *segment) fetch(p []byte, at int64) error {
	at += s.text.offset - s.chunk.skipped
	if at+int64(len(p)) > s.chunk.size {
		return fmt.Errorf("%w: a chunk is too short", ErrDamaged)
	}
	if s.chunk.copied != nil {
		copy(p, s.chunk.copied[at:])
		return nil
	}
	_, err := s.snap.file.ReadAt(p, s.chunk.offset+at)
	if err == io.EOF {
		return fmt.Errorf("%w: it has been cut short", ErrDamaged)
	}
	return err
}

func (s *segment) open(pages, tags []byte, at int64) error {
	if at += s.start; !s.seal.openPages(pages, tags, s.text.run, s.text.offset+at) {
		return fmt.Errorf("%w: wrong checksum within bytes %d-%d", ErrDamaged, at, at+int64(len(pages)))
	}
	return nil
}
