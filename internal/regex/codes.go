package regex

import "sigma/charset"

// A codeTable holds the classes of the 16-bit codes that texts have had so far.
type codeTable [1 << 16]class

// A layout says how bytes make an index into a codeTable.
type layout uint8

const (
	utf8Runes  layout = iota // by character
	utf16Runes               // by character
	bytePairs                // by one byte, or by two of which the first is not ASCII
	shifted                  // not at all: the meaning of bytes depends on the shift
)

// use makes enc the encoding of the texts to come.
func (m *Matcher) use(enc *charset.Encoding) {
	if m.runes == nil {
		m.runes, m.tables = new(codeTable), map[*charset.Encoding]*codeTable{}
	}
	m.enc, m.codes = enc, m.runes
	switch enc {
	case charset.UTF8:
		m.layout = utf8Runes
	case charset.UTF16LE:
		m.layout, m.high = utf16Runes, 1
	case charset.UTF16BE:
		m.layout, m.high = utf16Runes, 0
	case charset.ISO2022JP:
		m.layout = shifted
	default:
		if m.tables[enc] == nil {
			m.tables[enc] = new(codeTable)
		}
		m.layout, m.codes = bytePairs, m.tables[enc]
	}
}

// learn records that a code stands for r. Tables by character are left to classOf.
func (m *Matcher) learn(code []byte, r rune) {
	switch {
	case m.layout != bytePairs || !m.plain(r):
	case len(code) == 1:
		m.codes[code[0]] = m.classOf(r)
	case len(code) == 2:
		m.codes[uint16(code[0])<<8|uint16(code[1])] = m.classOf(r)
	}
}

// known returns the class and size of the code at an offset, or unseen.
func (m *Matcher) known(text []byte, at int) (c class, size int) {
	t := text[at:]
	switch {
	case len(t) == 0 || m.layout == shifted:
	case m.layout == utf16Runes:
		if len(t) > 1 {
			return m.codes[uint16(t[m.high])<<8|uint16(t[1-m.high])], 2
		}
	case t[0] < 0x80 || m.layout == bytePairs && m.codes[t[0]] != unseen:
		return m.codes[t[0]], 1
	case len(t) < 2:
	case m.layout == bytePairs:
		return m.codes[uint16(t[0])<<8|uint16(t[1])], 2
	case 0xC2 <= t[0] && t[0] < 0xE0 && t[1]&0xC0 == 0x80:
		return m.codes[uint16(t[0]&0x1F)<<6|uint16(t[1]&0x3F)], 2
	case len(t) > 2 && t[0]&0xF0 == 0xE0 && t[1]&0xC0 == 0x80 && t[2]&0xC0 == 0x80:
		if r := uint16(t[0])<<12 | uint16(t[1]&0x3F)<<6 | uint16(t[2]&0x3F); r >= 0x800 {
			return m.codes[r], 3
		}
	}
	return unseen, 0
}
