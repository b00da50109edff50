package charset

import "unicode/utf8"

// A directTable takes the usual characters from their code in one encoding
// straight to their code in another. It is filled as they first turn up, so a
// short text pays for no table building.
type directTable struct {
	from, to *Encoding
	entries  [1 << 16]directEntry // by two-byte code; for UTF-8, by rune
}

type directEntry struct {
	char uint16 // 0 until it is learnt
	code [2]byte
}

// directTable returns the table for c's encodings, or nil if they have none: the
// target must write two-byte codes, and the source keep ASCII.
func (c *Converter) directTable() *directTable {
	from, to := c.from, c.enc.to
	if !to.hasPairs() && to != ISO2022JP || !from.hasPairs() && from != UTF8 {
		return nil
	}
	if c.direct == nil || c.direct.from != from || c.direct.to != to {
		c.direct = &directTable{from: from, to: to}
	}
	return c.direct
}

func (e *Encoding) hasPairs() bool { return e.form == formDouble || e.form == formEUC }

// learn notes how enc has just written char, whose code in the source is unit.
// A combining mark that joined the letter before it is not noted: its code is
// that of both.
func (t *directTable) learn(unit []byte, char Char, enc *encoder) {
	if char.Rune < 0x800 || char.Rune >= firstAstral || char.Mark != 0 || enc.last != char.Rune || len(enc.out)-enc.lastStart != 2 {
		return
	}
	if t.to == ISO2022JP && enc.shift != shift0208 {
		return
	}
	entry := directEntry{char: uint16(char.Rune), code: [2]byte(enc.out[enc.lastStart:])}
	if t.from == UTF8 {
		t.entries[char.Rune] = entry
	} else if len(unit) == 2 {
		t.entries[uint16(unit[0])<<8|uint16(unit[1])] = entry
	}
}

// convert writes the ASCII and the learnt characters with which text begins,
// up to one that needs a shift code, and returns their length.
func (t *directTable) convert(enc *encoder, text []byte) (n int) {
	out, last, lastStart := enc.out, enc.last, enc.lastStart
	fromUTF8, toJIS := t.from == UTF8, t.to == ISO2022JP
	for n < len(text) {
		b := text[n]
		if b < utf8.RuneSelf {
			if toJIS && (enc.shift != shiftASCII || b == esc) {
				break
			}
			last, lastStart = rune(b), len(out)
			out = append(out, b)
			n++
			continue
		}
		var entry directEntry
		size := 2
		switch {
		case !fromUTF8 && n+1 < len(text):
			entry = t.entries[uint16(b)<<8|uint16(text[n+1])]
		case fromUTF8 && n+2 < len(text) && b&0xF0 == 0xE0 && text[n+1]&0xC0 == 0x80 && text[n+2]&0xC0 == 0x80:
			// Overlong forms and surrogates are never learnt.
			entry, size = t.entries[uint16(b)<<12|uint16(text[n+1]&0x3F)<<6|uint16(text[n+2]&0x3F)], 3
		}
		if entry.char == 0 || toJIS && enc.shift != shift0208 {
			break
		}
		last, lastStart = rune(entry.char), len(out)
		out = append(out, entry.code[0], entry.code[1])
		n += size
	}
	if n > 0 {
		enc.out, enc.last, enc.lastStart, enc.lastShift = out, last, lastStart, enc.shift
	}
	return n
}
