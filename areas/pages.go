package areas

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"

	bolt "go.etcd.io/bbolt"
)

// The layout of bbolt's pages, which are in the machine's byte order.
const (
	boltHeader  = 16 // page number (8), kind (2), elements (2), overflow pages (4)
	boltElement = 16

	boltBranch   = 0x01 // element: position (4), key size (4), child page (8)
	boltLeaf     = 0x02 // element: flags (4), position (4), key size (4), value size (4)
	boltFreelist = 0x10

	boltMetaFreelist = 48 // offsets in a meta page
	boltMetaTxID     = 64
)

// A pageCheck verifies the shape of bbolt's trees. bbolt trusts page headers,
// so a write over a damaged one could free pages that are in use, or run
// without end, and harm files that were still sound.
type pageCheck struct {
	file     *os.File
	tx       *bolt.Tx
	pageSize uint64
	taken    []bool
	buffers  [][]byte // one for each level of a tree
}

func newPageCheck(file *os.File, tx *bolt.Tx) *pageCheck {
	size := tx.DB().Info().PageSize
	return &pageCheck{file: file, tx: tx, pageSize: uint64(size), taken: make([]bool, tx.Size()/int64(size))}
}

func badPage(id uint64) error { return fmt.Errorf("%w: page %d is out of shape", ErrDamaged, id) }

// skeleton checks the free list and every tree but those of the shelf and of single runs.
func (p *pageCheck) skeleton() error {
	if err := p.tree(uint64(p.tx.Cursor().Bucket().Root()), 0, nil, true); err != nil {
		return err
	}
	err := p.tx.ForEach(func(name []byte, b *bolt.Bucket) error {
		if string(name) == bucketShelf {
			return nil
		}
		return p.bucket(b)
	})
	if err != nil {
		return err
	}
	return p.freelist()
}

// bucket checks a bucket's own pages as they were before the transaction.
func (p *pageCheck) bucket(b *bolt.Bucket) error {
	if b == nil || b.Root() == 0 { // a small bucket lies in its parent's page
		return nil
	}
	return p.tree(uint64(b.Root()), 0, nil, false)
}

// take marks pages as being in use, which each can be once only.
func (p *pageCheck) take(id, overflow uint64) error {
	if id < 2 || id >= uint64(len(p.taken)) || id+overflow >= uint64(len(p.taken)) {
		return badPage(id)
	}
	for i := id; i <= id+overflow; i++ {
		if p.taken[i] {
			return badPage(i)
		}
		p.taken[i] = true
	}
	return nil
}

// load takes a page with its overflow, and reads it without.
func (p *pageCheck) load(id uint64, level int) (page []byte, kind uint16, count, overflow uint64, err error) {
	if level == len(p.buffers) {
		p.buffers = append(p.buffers, make([]byte, p.pageSize))
	}
	page, order := p.buffers[level], binary.NativeEndian
	if _, err := p.file.ReadAt(page, int64(id*p.pageSize)); err != nil || order.Uint64(page) != id {
		return nil, 0, 0, 0, badPage(id)
	}
	kind, count, overflow = order.Uint16(page[8:]), uint64(order.Uint16(page[10:])), uint64(order.Uint32(page[12:]))
	return page, kind, count, overflow, p.take(id, overflow)
}

// tree checks the pages from id down. First is the key under which the parent
// has the page, and top says that the values are the top-level buckets.
func (p *pageCheck) tree(id uint64, level int, first []byte, top bool) error {
	page, kind, count, overflow, err := p.load(id, level)
	if err != nil {
		return err
	}
	// The data of each element follows that of the one before.
	end := boltHeader + count*boltElement
	if end > p.pageSize || count == 0 || kind != boltLeaf && kind != boltBranch {
		return badPage(id)
	}
	word := func(at uint64) uint64 { return uint64(binary.NativeEndian.Uint32(page[at:])) }
	for i := range count {
		at := boltHeader + i*boltElement
		position, keySize, valueSize := word(at+4), word(at+8), word(at+12)
		if kind == boltBranch {
			position, keySize, valueSize = word(at), word(at+4), 0
		}
		start := end
		end += keySize + valueSize
		if at+position != start || keySize > bolt.MaxKeySize || (end-1)/p.pageSize > overflow {
			return badPage(id)
		}
		if i == 0 && level > 0 && !bytes.Equal(first, p.part(id, page, start, keySize)) {
			return badPage(id)
		}
		if kind == boltBranch {
			child := binary.NativeEndian.Uint64(page[at+8:])
			if err := p.tree(child, level+1, p.part(id, page, start, keySize), top); err != nil {
				return err
			}
		} else if top && !soundBucket(p.part(id, page, start+keySize, valueSize)) {
			return badPage(id)
		}
	}
	if (end-1)/p.pageSize != overflow {
		return badPage(id)
	}
	return nil
}

// part returns bytes of a page, which may lie in its overflow.
func (p *pageCheck) part(id uint64, page []byte, at, size uint64) []byte {
	if at+size <= p.pageSize {
		return page[at : at+size]
	}
	b := make([]byte, size)
	_, _ = p.file.ReadAt(b, int64(id*p.pageSize+at)) // zeros will not pass
	return b
}

// soundBucket checks a bucket's value: its root page (8) and sequence (8), or
// root 0 and then a small leaf that fills the rest.
func soundBucket(value []byte) bool {
	const head = 16
	order := binary.NativeEndian
	if len(value) < head+boltHeader {
		return len(value) == head && order.Uint64(value) != 0
	}
	page := value[head:]
	count := uint64(order.Uint16(page[10:]))
	end := boltHeader + count*boltElement
	if order.Uint64(value) != 0 || order.Uint16(page[8:]) != boltLeaf || end > uint64(len(page)) {
		return false
	}
	word := func(at uint64) uint64 { return uint64(order.Uint32(page[at:])) }
	for i := range count {
		at := boltHeader + i*boltElement
		if word(at) > 1 || at+word(at+4) != end {
			return false
		}
		end += word(at+8) + word(at+12)
	}
	return end == uint64(len(page))
}

func (p *pageCheck) freelist() error {
	order, committed := binary.NativeEndian, uint64(p.tx.ID())
	if p.tx.Writable() {
		committed--
	}
	// Transactions write the two meta pages in turn.
	meta := make([]byte, boltMetaTxID+8)
	if _, err := p.file.ReadAt(meta, int64(committed%2*p.pageSize)); err != nil || order.Uint64(meta[boltMetaTxID:]) != committed {
		return badPage(committed % 2)
	}
	id := order.Uint64(meta[boltMetaFreelist:])
	page, kind, count, overflow, err := p.load(id, 0)
	if err != nil {
		return err
	}
	start := uint64(boltHeader)
	if count == 0xffff { // too many for the header
		count, start = order.Uint64(page[start:]), start+8
	}
	if kind != boltFreelist || count > ((overflow+1)*p.pageSize-start)/8 {
		return badPage(id)
	}
	free := make([]byte, 8*count)
	if _, err := p.file.ReadAt(free, int64(id*p.pageSize+start)); err != nil {
		return badPage(id)
	}
	for ; len(free) > 0; free = free[8:] {
		if err := p.take(order.Uint64(free), 0); err != nil {
			return err
		}
	}
	return nil
}
