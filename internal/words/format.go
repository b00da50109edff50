package words

import (
	"encoding/binary"
	"hash/crc32"
)

// A kept passage is unsigned varints, and strings after their lengths:
//
//	the checksum of the bytes that were analysed
//	parts of speech: how many, then each
//	types:           how many, then surface, lemma ("" for the surface), part of speech
//	lines:           how many, then the number of tokens and the tokens
//
// A token is its type, shifted left by one. The low bit is set unless it follows
// the token before at once and is as long as the last of its type; then the gap
// and the length come next.

func appendString(dst []byte, s string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(s))), s...)
}

func encodePassage(p *Passage) []byte {
	var names, types []byte
	numbers := map[string]int{}
	for _, t := range p.Types {
		if _, known := numbers[t.POS]; !known {
			numbers[t.POS], names = len(numbers), appendString(names, t.POS)
		}
		if t.Lemma == t.Surface {
			t.Lemma = ""
		}
		types = binary.AppendUvarint(appendString(appendString(types, t.Surface), t.Lemma), uint64(numbers[t.POS]))
	}
	data := binary.AppendUvarint(nil, uint64(crc32.ChecksumIEEE(p.Bytes)))
	data = append(binary.AppendUvarint(data, uint64(len(numbers))), names...)
	data = append(binary.AppendUvarint(data, uint64(len(p.Types))), types...)
	data = binary.AppendUvarint(data, uint64(len(p.LineEnds)))
	lengths := make([]int32, len(p.Types))
	var end int32
	for line := range p.Lines() {
		data = binary.AppendUvarint(data, uint64(len(line)))
		for _, t := range line {
			if length := t.End - t.Start; t.Start == end && length == lengths[t.Type] {
				data = binary.AppendUvarint(data, uint64(t.Type)<<1)
			} else {
				data = binary.AppendUvarint(data, uint64(t.Type)<<1|1)
				data = binary.AppendUvarint(data, uint64(uint32(t.Start-end)))
				data = binary.AppendUvarint(data, uint64(length))
				lengths[t.Type] = length
			}
			end = t.End
		}
	}
	return data
}

// A decoder yields zeros once its data has proved bad.
type decoder struct {
	rest string
	bad  bool
}

func (d *decoder) number() (n uint32) {
	for i := 0; i < min(len(d.rest), binary.MaxVarintLen32); i++ {
		b := d.rest[i]
		if n |= uint32(b&0x7F) << (7 * i); b < 0x80 {
			d.rest = d.rest[i+1:]
			return n
		}
	}
	d.rest, d.bad = "", true
	return 0
}

// count reads a number of things that take a byte or more each.
func (d *decoder) count() int {
	n := d.number()
	if uint64(n) > uint64(len(d.rest)) {
		d.rest, d.bad = "", true
		return 0
	}
	return int(n)
}

func (d *decoder) text() string {
	n := d.count()
	s := d.rest[:n]
	d.rest = d.rest[n:]
	return s
}

// decodePassage fills in p, and reports whether data is a sound analysis of p.Bytes.
func decodePassage(data string, p *Passage) bool {
	p.empty()
	d := decoder{rest: data}
	if d.number() != crc32.ChecksumIEEE(p.Bytes) {
		return false
	}
	names := make([]string, d.count())
	for i := range names {
		names[i] = d.text()
	}
	for range d.count() {
		t := Type{Surface: d.text(), Lemma: d.text()}
		pos := d.number()
		if pos >= uint32(len(names)) {
			return false
		}
		if t.POS = names[pos]; t.Lemma == "" {
			t.Lemma = t.Surface
		}
		p.Types = append(p.Types, t)
	}
	lengths := make([]int32, len(p.Types))
	var end int32
	for range d.count() {
		for range d.count() {
			code, start := d.number(), end
			number := code >> 1
			if number >= uint32(len(lengths)) {
				return false
			}
			if code&1 != 0 {
				start += int32(d.number())
				lengths[number] = int32(d.number())
			}
			if end = start + lengths[number]; start < 0 || end < start || int(end) > len(p.Bytes) {
				return false
			}
			p.Tokens = append(p.Tokens, Token{int32(number), start, end})
			p.Types[number].Count++
		}
		p.LineEnds = append(p.LineEnds, int32(len(p.Tokens)))
	}
	return !d.bad && d.rest == ""
}
