package sorter

import (
	"encoding/binary"
	"errors"
	"math"
)

// An entry is stored as the lengths of its key and value, four bytes each,
// and then both. Batches, arenas and runs share this form.
const headerSize = 8

var errTooLong = errors.New("a key or record of 2 GB or more cannot be sorted")

func tooLong(key, value []byte) bool {
	return int64(len(key))+int64(len(value)) > math.MaxInt32-64
}

func appendHeader(to []byte, keyLen, valueLen int) []byte {
	return binary.LittleEndian.AppendUint64(to, uint64(keyLen)|uint64(valueLen)<<32)
}

func lengths(entry []byte) (keyLen, valueLen int) {
	header := binary.LittleEndian.Uint64(entry)
	return int(uint32(header)), int(header >> 32)
}

func entrySize(entry []byte) int {
	k, v := lengths(entry)
	return headerSize + k + v
}

// split caps both parts, so that appending to one cannot harm what follows.
func split(entry []byte) (key, value []byte) {
	k, v := lengths(entry)
	k += headerSize
	return entry[headerSize:k:k], entry[k : k+v : k+v]
}

// A ref is the place of an entry: its block, then its offset.
type ref uint64

// An arena holds entries in blocks that never move.
type arena struct {
	blocks   [][]byte
	size     int64 // of all blocks
	maxBlock int64
}

func newArena(budget int64) arena {
	return arena{maxBlock: min(budget/8, 16<<20)}
}

// reserve returns room for n bytes.
func (a *arena) reserve(n int) (ref, []byte) {
	last := len(a.blocks) - 1
	if last < 0 || cap(a.blocks[last])-len(a.blocks[last]) < n {
		// Growing blocks keep a small job small.
		size := max(n, int(min(max(4*a.size, 32<<10), a.maxBlock)))
		a.blocks = append(a.blocks, allocate[byte](size)[:0])
		a.size += int64(size)
		last++
	}
	start := len(a.blocks[last])
	a.blocks[last] = a.blocks[last][:start+n]
	return ref(last)<<32 | ref(start), a.blocks[last][start:]
}

// from returns the bytes from an entry to the end of its block.
func (a *arena) from(r ref) []byte { return a.blocks[r>>32][uint32(r):] }

func (a *arena) key(r ref) []byte {
	entry := a.from(r)
	k, _ := lengths(entry)
	return entry[headerSize : headerSize+k]
}

func (a *arena) free() {
	for _, block := range a.blocks {
		release(block)
	}
	a.blocks, a.size = nil, 0
}
