package shard

import "encoding/binary"

// maxBody is far above the longest record that a command holds in memory.
const maxBody = 1 << 30

// A Kind says what a frame holds.
type Kind byte

// The kinds of frames, each with its numbers; then its strings. A file is an
// index among the job's inputs, and an encoding is given by its name.
const (
	head Kind = 'H'
	end  Kind = 'Z'

	// Only part 1 has these, which all shards would write alike.
	Setting Kind = 'S' // none; name, value
	File    Kind = 'F' // none; name, title, author

	Record  Kind = 'R' // SEARCH: file, offset, shift, 1 if More follows, questions...; encoding, text
	More    Kind = 'M' // SEARCH: 1 if More follows; more text of a long Record
	Begin   Kind = 'B' // FILTER: file; if it has a header, its row and its names...
	Passed  Kind = 'P' // FILTER: file, offset, mark, a shift for each text; encoding, texts...
	Marked  Kind = 'K' // FILTER: none; a row of a marked text
	Unsound Kind = 'U' // FILTER: file, state, offset; cause
	Line    Kind = 'L' // KWIC: file, offset; left, match, right
	Item    Kind = 'I' // FREQ: count, works, first file, last file; group, item

	Counts   Kind = 'C' // figures to be added to those of the other parts; none
	Total    Kind = 'T' // FREQ: the number of all items; group
	Encoding Kind = 'E' // none; the common encoding of the shard's files
)

// A Frame is one entry of a part.
type Frame struct {
	Kind    Kind
	Numbers []int64
	Strings [][]byte
}

// Holds reports whether the frame has at least so many numbers and strings.
func (f *Frame) Holds(numbers, strings int) bool {
	return len(f.Numbers) >= numbers && len(f.Strings) >= strings
}

func (f *Frame) decode(kind Kind, body []byte) (ok bool) {
	f.Kind, f.Numbers, f.Strings = kind, f.Numbers[:0], f.Strings[:0]
	count, n := binary.Uvarint(body)
	if n <= 0 {
		return false
	}
	for body = body[n:]; count > 0; count-- {
		number, n := binary.Varint(body)
		if n <= 0 {
			return false
		}
		f.Numbers, body = append(f.Numbers, number), body[n:]
	}
	for len(body) > 0 {
		size, n := binary.Uvarint(body)
		if n <= 0 || size > uint64(len(body)-n) {
			return false
		}
		f.Strings, body = append(f.Strings, body[n:n+int(size)]), body[n+int(size):]
	}
	return true
}
