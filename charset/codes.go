package charset

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf16"
	"unicode/utf8"
)

// A Code is one way to write a character.
type Code struct {
	Bytes [4]byte
	Len   uint8
	Shift Shift // the set in which the bytes mean the character
}

// codeLen returns the length of a code packed as a big-endian number.
func codeLen(code uint32) int { return (bits.Len32(code|1) + 7) / 8 }

func unpack(code uint32) Code {
	c := Code{Len: uint8(codeLen(code))}
	binary.BigEndian.PutUint32(c.Bytes[:], code<<(32-8*c.Len))
	return c
}

// AppendCodes appends every code that decodes to exactly r and mark (usually
// 0), the one to prefer for writing first. It appends none if the encoding
// lacks the character: it tries neither a [Twin] nor another spelling. The
// Unicode encodings have no code with a mark.
func (e *Encoding) AppendCodes(dst []Code, r, mark rune) []Code {
	switch {
	case !utf8.ValidRune(r):
		return dst
	case e.form == formJIS:
		return appendJISCodes(dst, r, mark)
	case e.form == formUTF8 || e.isUTF16() || e.form == formGB18030 && r >= firstAstral:
		if mark != 0 {
			return dst
		}
		return append(dst, e.computedCode(r))
	case r < utf8.RuneSelf && mark == 0: // needs no table
		return append(dst, Code{Bytes: [4]byte{byte(r)}, Len: 1})
	}
	return e.appendTableCodes(dst, r, mark)
}

// appendTableCodes stands apart for appendJISCodes to call. If that went back
// through AppendCodes, the recursion would put every caller's dst on the heap.
func (e *Encoding) appendTableCodes(dst []Code, r, mark rune) []Code {
	t, rev := e.table(), e.reverse()
	for link := rev.first(r); link != 0; link = rev.next[link-1] {
		if m := t.codes[link-1]; t.marks[m.cell>>24] == mark {
			dst = append(dst, unpack(m.code))
		}
	}
	return dst
}

// computedCode returns r's code where arithmetic gives it: in UTF-8, in UTF-16,
// and in GB18030 beyond the BMP.
func (e *Encoding) computedCode(r rune) Code {
	var c Code
	switch {
	case e.form == formUTF8:
		c.Len = uint8(utf8.EncodeRune(c.Bytes[:], r))
	case e.form == formGB18030:
		c = unpack(gbAstralCode(r))
	case r < firstAstral:
		c = Code{Bytes: [4]byte{byte(r >> 8), byte(r)}, Len: 2}
	default:
		high, low := utf16.EncodeRune(r)
		c = unpack(uint32(high)<<16 | uint32(low))
	}
	if e.form == formUTF16LE {
		c.Bytes = swapPairs(c.Bytes)
	}
	return c
}

func swapPairs(b [4]byte) [4]byte { return [4]byte{b[1], b[0], b[3], b[2]} }

// A reverse chains the codes of each rune, in order of preference. A link is an
// index into table.codes plus one; 0 ends a chain.
type reverse struct {
	bmp    *[firstAstral]uint16
	astral map[rune]uint16
	next   []uint16
}

func (rev *reverse) first(r rune) uint16 {
	if r < firstAstral {
		return rev.bmp[r]
	}
	return rev.astral[r]
}

func (e *Encoding) reverse() *reverse {
	e.reverseOnce.Do(e.buildReverse)
	return e.reverseTable
}

func (e *Encoding) buildReverse() {
	codes := e.table().codes
	rev := &reverse{bmp: new([firstAstral]uint16), astral: map[rune]uint16{}, next: make([]uint16, len(codes))}
	// Chains grow at the front, so the least wanted codes go in first.
	for _, secondary := range []bool{true, false} {
		for i, m := range slices.Backward(codes) {
			if secondary != (e.secondary != nil && e.secondary(m.code)) {
				continue
			}
			r := m.cell.rune()
			rev.next[i] = rev.first(r)
			if r < firstAstral {
				rev.bmp[r] = uint16(i + 1)
			} else {
				rev.astral[r] = uint16(i + 1)
			}
		}
	}
	e.reverseTable = rev
}
