package index

// The stored form, version 1. The index is a set of files on a database's shelf,
// which checks and, in a protected area, encrypts them. Numbers are unsigned
// varints; a string is its length and bytes; a list is its length and elements.
//
//	index            the manifest: version, the list of patterns, the list of
//	                 string entries (21 bits a character; 0 if withdrawn), the
//	                 list of segment numbers, then the merge in progress: how many
//	                 of the last segments go into it, and the number of the one
//	                 being made
//	index-patterns   the list of patterns again, from which to rebuild
//	index/N          the head of segment N: the list of its pieces, then the list
//	                 of its groups, each as part, offset and size
//	index/N/P        part P of segment N: whole groups, from group P on
//
// A piece is a stretch of a text: the text's run, offset and size, the name of
// its encoding, the number of the first block, and a string with each block's
// start. A segment's blocks are those of its pieces, in order.
//
// A group is 512 sizes, then so many bytes for each entry's list. A list is
// empty, or its count and then: a bitmap if it has over a quarter of the blocks,
// or else each gap in a Rice code, low bit first.
//
// Which entries a block has (entries.go) is part of the form. An index of
// another version is never read; it is rebuilt from its patterns.

import (
	"encoding/binary"
	"fmt"

	"sigma/areas"
	"sigma/charset"
)

const (
	version = 1

	manifestName = "index"
	patternsName = "index-patterns"
	segmentNames = "index/"
)

var errUnreadable = fmt.Errorf("%w: the index is unreadable", areas.ErrDamaged)

// A manifest says what the index consists of.
type manifest struct {
	patterns []string
	strings  []uint64
	segments []uint64
	merging  int
	target   uint64
}

// A head describes a segment: an immutable table for some blocks.
type head struct {
	pieces []piece
	groups []groupPlace // fewer than groupCount while a merge is writing it
}

type piece struct {
	docKey
	first  int
	starts string
}

type groupPlace struct{ part, offset, size int }

func segmentName(n uint64) string        { return fmt.Sprintf("%s%016X", segmentNames, n) }
func partName(n uint64, part int) string { return fmt.Sprintf("%s/%d", segmentName(n), part) }

func appendNumbers[T int | int64 | uint64](b []byte, numbers ...T) []byte {
	for _, n := range numbers {
		b = binary.AppendUvarint(b, uint64(n))
	}
	return b
}

func appendStrings(b []byte, strings ...string) []byte {
	for _, s := range strings {
		b = append(appendNumbers(b, len(s)), s...)
	}
	return b
}

func encodePatterns(patterns []string) []byte {
	return appendStrings(appendNumbers(nil, len(patterns)), patterns...)
}

func (m *manifest) encode() []byte {
	b := append(appendNumbers(nil, version), encodePatterns(m.patterns)...)
	b = appendNumbers(appendNumbers(b, len(m.strings)), m.strings...)
	b = appendNumbers(appendNumbers(b, len(m.segments)), m.segments...)
	return appendNumbers(b, uint64(m.merging), m.target)
}

func (h *head) encode() []byte {
	b := appendNumbers(nil, len(h.pieces))
	for _, p := range h.pieces {
		b = appendStrings(appendNumbers(appendNumbers(b, p.id.Run), p.id.Offset, p.id.Size), p.encoding.Name())
		b = appendStrings(appendNumbers(b, p.first), p.starts)
	}
	b = appendNumbers(b, len(h.groups))
	for _, g := range h.groups {
		b = appendNumbers(b, g.part, g.offset, g.size)
	}
	return b
}

// A decoder reads from the front. After a failure it returns zeros.
type decoder struct {
	rest string
	err  error
}

func (d *decoder) fail() { d.rest, d.err = "", errUnreadable }

func (d *decoder) word() (n uint64) {
	for i := range min(len(d.rest), binary.MaxVarintLen64) {
		if n |= uint64(d.rest[i]&0x7F) << (7 * i); d.rest[i] < 0x80 {
			d.rest = d.rest[i+1:]
			return n
		}
	}
	d.fail()
	return 0
}

func (d *decoder) number(most int) int {
	n := d.word()
	if n > uint64(most) {
		d.fail()
		return 0
	}
	return int(n)
}

// length reads the length of something that takes at least a byte an element.
func (d *decoder) length() int { return min(d.number(len(d.rest)-1), len(d.rest)) }

func (d *decoder) string() (s string) {
	n := d.length()
	s, d.rest = d.rest[:n], d.rest[n:]
	return s
}

func (d *decoder) words() []uint64 {
	words := make([]uint64, d.length())
	for i := range words {
		words[i] = d.word()
	}
	return words
}

func (d *decoder) patterns() []string {
	patterns := make([]string, d.length())
	for i := range patterns {
		patterns[i] = d.string()
	}
	return patterns
}

func decodeManifest(data string) (m manifest, err error) {
	d := decoder{rest: data}
	if d.word() != version {
		d.fail()
	}
	m.patterns, m.strings, m.segments = d.patterns(), d.words(), d.words()
	if m.merging, m.target = d.number(len(m.segments)), d.word(); len(m.strings) > stringCount {
		d.fail()
	}
	return m, d.err
}

func decodeHead(data string) (h head, err error) {
	const largest = 1 << 50
	d := decoder{rest: data}
	h.pieces = make([]piece, d.length())
	var enc *charset.Encoding
	blocks := 0
	for i := range h.pieces {
		p := &h.pieces[i]
		p.id = areas.TextID{Run: d.word(), Offset: int64(d.number(largest)), Size: int64(d.number(largest))}
		if name := d.string(); enc == nil || name != enc.Name() {
			if enc, err = charset.Lookup(name); err != nil {
				return head{}, errUnreadable
			}
		}
		p.encoding, p.first, p.starts = enc, d.number(largest), d.string()
		if blocks += len(p.starts); blocks > containerBlocks || p.starts == "" || p.first+len(p.starts) > p.blocks() {
			return head{}, errUnreadable
		}
	}
	h.groups = make([]groupPlace, d.number(groupCount))
	for i := range h.groups {
		h.groups[i] = groupPlace{d.number(groupCount), d.number(1 << 30), d.number(1 << 30)}
	}
	return h, d.err
}
