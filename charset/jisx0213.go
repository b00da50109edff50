package charset

import (
	"cmp"
	"slices"
	"unicode/utf8"
)

//go:generate go run gen_jisx0213.go

// The encodings of JIS X 0213. Bytes below 0x80 are ASCII in both, although the
// standard gives Shift_JIS a yen sign and an overline there.
var (
	// ShiftJIS2004 is Shift_JIS-2004. It uses the codes of Windows' extensions
	// for other characters.
	ShiftJIS2004 = &Encoding{
		name: "shift_jis-2004", aliases: "sjis2004 shiftjisx0213 sjisx0213",
		form: formDouble, jisX0213: true,
		lead:  byteSet{2: 1<<32 - 2, 3: (1<<29 - 1) << 32},
		trail: byteSet{1: allBits >> 1, 2: allBits, 3: 1<<61 - 1},
	}

	// EUCJIS2004 is EUC-JIS-2004. Its three-byte codes are the second plane.
	EUCJIS2004 = &Encoding{
		name: "euc-jis-2004", aliases: "eucjisx0213 eucjp2004",
		form: formEUC, jisX0213: true,
		lead:  byteSet{2: 3<<14 | (1<<31-1)<<33, 3: allBits >> 1},
		trail: byteSet{2: (1<<31 - 1) << 33, 3: allBits >> 1},
	}
)

// fillJISX0213 fills the table of ShiftJIS2004 or EUCJIS2004.
func (t *table) fillJISX0213(e *Encoding) {
	t.two, t.codes = new(plane), make([]mapping, 0, 12<<10)
	place, kanaPrefix := shiftJISCode, uint32(0)
	if e.form == formEUC {
		t.three = new(plane)
		place, kanaPrefix = eucCode, eucShift2<<8
	}
	for b := range uint32(utf8.RuneSelf) {
		t.add(b, cell(b))
	}
	for b := uint32(0xA1); b <= 0xDF; b++ {
		t.add(kanaPrefix|b, cell('｡'+b-0xA1))
	}
	for p := range jisX0213Rows {
		for row, text := range &jisX0213Rows[p] {
			chars := []rune(text)
			for i, column := 0, 1; i < len(chars); i, column = i+1, column+1 {
				c := cell(chars[i])
				if i+2 < len(chars) && chars[i+1] == '+' {
					i += 2
					c |= t.markIndex(chars[i]) << 24
				}
				if c != '.' {
					t.add(place(p+1, row, column), c)
				}
			}
		}
	}
	// Shift_JIS has the second plane's rows out of order.
	slices.SortFunc(t.codes, func(a, b mapping) int { return cmp.Compare(a.code, b.code) })
}

func eucCode(plane, row, column int) uint32 {
	return uint32((plane-1)*eucShift3<<16 | (0xA0+row)<<8 | (0xA0 + column))
}

// secondPlaneRows are the sparse rows of plane 2, in Shift_JIS's order. Rows 79
// to 94 follow them.
var secondPlaneRows = [...]int{1, 8, 3, 4, 5, 12, 13, 14, 15, 78}

func shiftJISCode(plane, row, column int) uint32 {
	if plane == 2 { // goes on from row 95
		if i := slices.Index(secondPlaneRows[:], row); i >= 0 {
			row = 95 + i
		} else {
			row += 26
		}
	}
	lead, trail := 0x81+(row-1)/2, 0x3F+column
	if lead > 0x9F {
		lead += 0x40
	}
	if row%2 == 0 {
		trail = 0x9E + column
	} else if trail >= 0x7F {
		trail++
	}
	return uint32(lead<<8 | trail)
}

// endsJISX0213Pair reports whether r has a code of its own and is also the
// second half of a code, as the grave accent is of æ̀.
func endsJISX0213Pair(r rune) bool {
	return r == '\u0300' || r == '\u0301' || r == '˥' || r == '˩'
}
