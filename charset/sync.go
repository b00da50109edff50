package charset

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// Sync returns the last boundary between units that is not after offset at, and
// the shift there. The text must begin on a boundary, in shift s, and at must
// be in 0..len(text).
//
// A code that the end of text cuts short counts as going on, so
// Sync(text, s, len(text)) is where a buffer can be cut safely.
//
// Sync reads backwards to the nearest sure boundary: in EUC-JP a byte outside
// the two-byte codes, in ISO-2022-JP a shift code. These can be far away, so
// whoever calls it again and again should let text begin at the last answer.
func (e *Encoding) Sync(text []byte, s Shift, at int) (int, Shift) {
	switch e.form {
	case formUTF8:
		return syncUTF8(text, at), 0
	case formDouble:
		return e.syncDouble(text, at), 0
	case formEUC:
		return e.syncEUC(text, at), 0
	case formGB18030:
		return e.syncGB18030(text, at), 0
	case formJIS:
		return syncJIS(text, s, at)
	case formUTF16LE, formUTF16BE:
		return e.syncUTF16(text, at), 0
	}
	return at, 0
}

func syncUTF8(text []byte, at int) int {
	if at < len(text) && utf8.RuneStart(text[at]) {
		return at
	}
	for p := at - 1; p >= max(at-3, 0); p-- {
		if utf8.RuneStart(text[p]) {
			if _, size := utf8.DecodeRune(text[p:]); p+size > at || !utf8.FullRune(text[p:]) {
				return p
			}
			break
		}
	}
	return at
}

func (e *Encoding) syncUTF16(text []byte, at int) int {
	at &^= 1
	afterHigh := at >= 2 && e.word(text[at-2:])&0xFC00 == 0xD800
	if afterHigh && (at+2 > len(text) || e.word(text[at:])&0xFC00 == 0xDC00) {
		return at - 2
	}
	return at
}

// syncDouble relies on every lead byte being a trail byte too: any other byte
// ends a unit, and the lead bytes after it pair off.
func (e *Encoding) syncDouble(text []byte, at int) int {
	if at < len(text) && !e.trail.has(text[at]) {
		return at
	}
	p := at
	for p > 0 && e.lead.has(text[p-1]) {
		p--
	}
	return at - (at-p)&1
}

func (e *Encoding) syncEUC(text []byte, at int) int {
	if at < len(text) && !e.trail.has(text[at]) {
		return at
	}
	p := graphicRun(text[:at], 0x80)
	if p > 0 && (text[p-1] == eucShift2 || text[p-1] == eucShift3) {
		start := p - 1
		if p += 1 + int(text[start]-eucShift2); p > at {
			return start
		}
	}
	return at - (at-p)&1
}

// syncGB18030 walks forwards, since with codes of two and four bytes made of
// the same bytes, parity says nothing.
func (e *Encoding) syncGB18030(text []byte, at int) int {
	p := at
	for p > 0 && (e.lead.has(text[p-1]) || isDigit(text[p-1])) {
		p--
	}
	var st State
	start := p
	for ; p <= at && p < len(text); p++ {
		var role Role
		if st, role = e.Step(st, text[p]); role == First {
			start = p
		}
	}
	if at == len(text) && st == 0 {
		return at
	}
	return start
}

func syncJIS(text []byte, s Shift, at int) (int, Shift) {
	floor := 0 // the end of the last unit that begins with ESC
	since := 0 // the end of the last shift code
	for p := lastEscape(text[:at]); p >= 0; p = lastEscape(text[:p]) {
		c := decodeEscape(text[p:], s)
		end := p + c.Size
		if end > at || end == len(text) && c.Rune == Invalid {
			at = p
			continue
		}
		floor = max(floor, end)
		if c.Rune == ShiftCode {
			s, since = c.Shift, end
			break
		}
	}
	if s < shiftKana {
		return at, s
	}
	run := floor + graphicRun(text[floor:at], 0)
	if before := text[since:run]; len(before) > 0 && (bytes.IndexByte(before, '\n') >= 0 || bytes.IndexByte(before, '\r') >= 0) {
		return at, shiftASCII
	}
	if s == shiftKana || at < len(text) && !isGraphic(text[at]) {
		return at, s
	}
	return at - (at-run)&1, s
}

// Masks for working on the eight bytes of a word at once.
const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
	lowBits  = 0x7F * eachByte
)

// graphicRun returns where the run of bytes in high+0x21..high+0x7E that ends
// text begins; high is 0 or 0x80.
func graphicRun(text []byte, high byte) int {
	p := len(text)
	for ; p >= 8; p -= 8 {
		w := binary.LittleEndian.Uint64(text[p-8:]) ^ uint64(high)*eachByte
		low := w & lowBits
		if outside := (w | ^(low + (0x80-0x21)*eachByte) | (low + eachByte)) & highBits; outside != 0 {
			return p - bits.LeadingZeros64(outside)/8
		}
	}
	for p > 0 && isGraphic(text[p-1]^high) {
		p--
	}
	return p
}

// lastEscape is bytes.LastIndexByte for ESC, but not a byte at a time.
func lastEscape(text []byte) int {
	const block = 256
	p := len(text)
	for p >= 8 {
		w := binary.LittleEndian.Uint64(text[p-8:]) ^ esc*eachByte
		if zero := ^(w&lowBits + lowBits | w) & highBits; zero != 0 {
			return p - 1 - bits.LeadingZeros64(zero)/8
		}
		p -= 8
		if len(text)-p == block { // a long stretch: skip it with vector instructions
			for p >= block && bytes.IndexByte(text[p-block:p], esc) < 0 {
				p -= block
			}
		}
	}
	return bytes.LastIndexByte(text[:p], esc)
}
