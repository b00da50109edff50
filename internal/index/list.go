package index

import (
	"encoding/binary"
	"math/bits"
)

// A list is the blocks of a segment that have one entry, in order.
type list []uint16

// denseFrom is the share of blocks from which a plain bitmap is the shorter form.
const denseFrom = 4

func riceBits(count, blocks int) uint { return uint(bits.Len(uint(blocks*7/(count*8))|1) - 1) }

// append encodes a list out of so many blocks.
func (l list) append(dst []byte, blocks int) []byte {
	if len(l) == 0 {
		return dst
	}
	dst = binary.AppendUvarint(dst, uint64(len(l)))
	if len(l)*denseFrom > blocks {
		dst = append(dst, make([]byte, (blocks+7)/8)...)
		bitmap := dst[len(dst)-(blocks+7)/8:]
		for _, b := range l {
			bitmap[b/8] |= 1 << (b % 8)
		}
		return dst
	}
	k := riceBits(len(l), blocks)
	var word uint64
	var used, next uint
	for _, b := range l {
		gap := uint(b) - next
		for used += gap >> k; used >= 32; used -= 32 {
			dst, word = binary.LittleEndian.AppendUint32(dst, uint32(word)), word>>32
		}
		word |= uint64(gap&(1<<k-1)<<1|1) << used
		used, next = used+k+1, uint(b)+1
	}
	return binary.LittleEndian.AppendUint64(dst, word)[:len(dst)+int(used+7)/8]
}

// decodeList appends the blocks of an encoded list.
func decodeList(l list, data []byte, blocks int) (list, error) {
	if len(data) == 0 {
		return l, nil
	}
	count, n := binary.Uvarint(data)
	if n <= 0 || count == 0 || count > uint64(blocks) {
		return l, errUnreadable
	}
	data = data[n:]
	if want := len(l) + int(count); int(count)*denseFrom > blocks {
		for i, b := range data[:min(len(data), (blocks+7)/8)] {
			for ; b != 0; b &= b - 1 {
				l = append(l, uint16(8*i+bits.TrailingZeros8(b)))
			}
		}
		if len(l) != want || int(l[want-1]) >= blocks {
			return l, errUnreadable
		}
		return l, nil
	}
	k := riceBits(int(count), blocks)
	var at, next uint // in bits; the block after the last
	for range count {
		word := wordAt(data, at)
		for ; uint32(word) == 0; word = wordAt(data, at) {
			if at, next = at+32, next+32<<k; at/8 >= uint(len(data)) {
				return l, errUnreadable
			}
		}
		zeros := uint(bits.TrailingZeros64(word))
		if next += zeros<<k | uint(word>>(zeros+1))&(1<<k-1); next >= uint(blocks) {
			return l, errUnreadable
		}
		l, at, next = append(l, uint16(next)), at+zeros+1+k, next+1
	}
	return l, nil
}

// wordAt returns at least 56 bits of data from a bit on, with zeros past the end.
func wordAt(data []byte, bit uint) uint64 {
	rest := data[min(bit/8, uint(len(data))):]
	if len(rest) >= 8 {
		return binary.LittleEndian.Uint64(rest) >> (bit % 8)
	}
	var padded [8]byte
	copy(padded[:], rest)
	return binary.LittleEndian.Uint64(padded[:]) >> (bit % 8)
}

// A group is the lists of groupSize entries.
type group [groupSize]list

func (g *group) clear() {
	for i := range g {
		g[i] = g[i][:0]
	}
}

// encode returns the group's stored form: the size of each list, then the lists.
func (g *group) encode(blocks int) []byte {
	var sizes, lists []byte
	for _, l := range g {
		before := len(lists)
		lists = l.append(lists, blocks)
		sizes = binary.AppendUvarint(sizes, uint64(len(lists)-before))
	}
	return append(sizes, lists...)
}

// maxGroupHead bounds the sizes at the head of a group.
const maxGroupHead = 3 * groupSize

// listBounds reads the head of a group of the given size, and returns the offset
// in the group of each list and of the end.
func listBounds(head []byte, size int) (bounds [groupSize + 1]int32, err error) {
	at := 0
	for i := range groupSize {
		length, n := binary.Uvarint(head[at:])
		if n <= 0 || length > 1<<16 {
			return bounds, errUnreadable
		}
		at, bounds[i+1] = at+n, bounds[i]+int32(length)
	}
	for i := range bounds {
		bounds[i] += int32(at)
	}
	if int(bounds[groupSize]) != size {
		err = errUnreadable
	}
	return bounds, err
}
