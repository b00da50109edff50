package charset

import (
	"strings"
	"unicode/utf8"
)

// Each weigh method scores the units that begin in data[r.pos:n].

// pay adds a unit of the given class, cost and size.
func (r *reading) pay(c class, cost, size int) {
	r.cost += cost + int(changeCost[r.last][c])
	r.last = c
	r.pos += size
}

// payASCII adds the run of ASCII at r.pos.
func (r *reading) payASCII(data []byte) {
	run := data[r.pos:]
	cost, n := 0, 0
	for ; n < len(run) && run[n] < utf8.RuneSelf; n++ {
		cost += asciiCost(run[n])
	}
	r.pay(asciiClass(run[0]), cost, n)
	r.last = asciiClass(run[n-1])
}

func asciiClass(b byte) class {
	if isLetter(b) {
		return classLetter
	}
	return classOther
}

// payKana adds a unit whose last byte is the half-width kana b.
func (r *reading) payKana(b byte, size int) {
	if r.last != classKana {
		r.code = 0
	}
	r.pay(classKana, kanaCost(byte(r.code), b), size)
	r.code = rune(b)
}

func isKanaByte(b byte) bool { return 0xA1 <= b && b <= 0xDF }

// weighUTF8 leaves r.code 0 as long as there is only ASCII.
func (r *reading) weighUTF8(data []byte, n int) {
	for r.pos < n {
		if data[r.pos] < utf8.RuneSelf {
			r.payASCII(data[:n])
			continue
		}
		char, size := utf8.DecodeRune(data[r.pos:])
		if size == 1 {
			r.pay(classOther, costStrayUTF8, 1)
			r.flawed = true
		} else {
			cost, doubt := utf8Cost(r.code, char, size)
			r.pay(classOther, cost, size)
			r.doubt += doubt
		}
		if r.code = char; r.flawed {
			r.cost, r.doubt = r.cost+r.doubt, 0
		}
	}
}

func (r *reading) weighShiftJIS(data []byte, n int) {
	for r.pos < n {
		switch text := data[r.pos:]; {
		case text[0] < utf8.RuneSelf:
			r.payASCII(data[:n])
		case isKanaByte(text[0]):
			r.payKana(text[0], 1)
		case len(text) > 1 && ShiftJIS.lead.has(text[0]) && ShiftJIS.trail.has(text[1]):
			r.pay(classWide, jisCost(shiftJISPlace(text[0], text[1])), 2)
		default:
			r.pay(classOther, costInvalid, 1)
		}
	}
}

// shiftJISPlace returns a code's row and cell. A lead byte covers two rows.
func shiftJISPlace(lead, trail byte) (row, cell int) {
	if lead >= 0xE0 {
		lead -= 0x40
	}
	row = 2*int(lead-0x81) + 1
	switch {
	case trail >= 0x9F:
		return row + 1, int(trail - 0x9E)
	case trail >= 0x80:
		return row, int(trail - 0x40)
	}
	return row, int(trail - 0x3F)
}

func (r *reading) weighEUCJP(data []byte, n int) {
	trail := &EUCJP.trail
	for r.pos < n {
		switch text := data[r.pos:]; {
		case text[0] < utf8.RuneSelf:
			r.payASCII(data[:n])
		case len(text) > 1 && trail.has(text[0]) && trail.has(text[1]):
			r.pay(classWide, jisCost(int(text[0]-0xA0), int(text[1]-0xA0)), 2)
		case len(text) > 1 && text[0] == eucShift2 && isKanaByte(text[1]):
			r.payKana(text[1], 2)
		case len(text) > 2 && text[0] == eucShift3 && trail.has(text[1]) && trail.has(text[2]):
			if row := text[1] - 0xA0; 9 <= row && row <= 11 { // accented letters
				r.pay(classLetter, costJIS0212-5, 3)
			} else {
				r.pay(classWide, costJIS0212, 3)
			}
		default:
			r.pay(classOther, costInvalid, 1)
		}
	}
}

func (r *reading) weighWindows1252(data []byte, n int) {
	for r.pos < n {
		if b := data[r.pos]; b < utf8.RuneSelf {
			r.payASCII(data[:n])
		} else if r.last == classLetter && isContraction(data[r.pos:]) {
			r.pay(classHigh, costApostrophe, 1)
		} else {
			r.pay(classHigh, windows1252Cost(b), 1)
		}
	}
}

// isContraction reports whether text begins as ’s, ’t or ’ll does in Windows-1252.
// Those bytes are also common kanji in Shift_JIS.
func isContraction(text []byte) bool {
	return len(text) > 1 && text[0] == 0x92 && strings.IndexByte("stdmlrv", text[1]) >= 0
}

// weighJIS rests on the shift codes alone. One that changes nothing earns
// nothing, because terminals use ESC ( B too.
func (r *reading) weighJIS(data []byte, n int) {
	for r.pos < n {
		switch b := data[r.pos]; {
		case b == esc:
			c := decodeEscape(data[r.pos:], r.shift)
			r.pay(classOther, costASCII*c.Size, c.Size)
			if c.Shift != r.shift {
				r.cost -= bonusShift
			}
			r.shift = c.Shift
		case b < utf8.RuneSelf:
			r.pay(classOther, asciiCost(b), 1)
			r.shift = shiftAfter(r.shift, b)
		default:
			r.pay(classOther, costInvalid, 1)
		}
	}
}

func (r *reading) weighUTF16(e *Encoding, data []byte, n int) {
	for r.pos < n {
		c := e.decodeUTF16(data[r.pos:])
		r.cost += utf16Cost(r.code, c.Rune)
		r.pos += c.Size
		r.code = c.Rune
	}
}

// weighBinary returns the number of odd control bytes, which it gets cheaply.
func (r *reading) weighBinary(data []byte) (controls int) {
	high := 0
	for _, b := range data {
		high += int(b >> 7)
		if isOddControl(b) {
			controls++
		}
	}
	r.cost += 8*len(data) + 4*high - 5*controls
	r.pos += len(data)
	return controls
}
