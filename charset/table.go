package charset

import (
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// A table gives the characters of an encoding that is not Unicode. It is filled
// by decoding every possible code with golang.org/x/text, whose own tables are
// private, or from the generated rows of JIS X 0213.
type table struct {
	one   [256]rune // by byte; Invalid for lead bytes
	two   *plane
	three *plane // EUC-JP: the two bytes after 8F
	four  []rune // GB18030: the four-byte codes of the BMP, by gbIndex
	marks []rune // see cell; marks[0] is 0
	codes []mapping
}

// A plane holds a cell for each pair of bytes whose first is 0x80 or more.
type plane [1 << 15]cell

func planeIndex(lead, trail byte) int { return int(lead&0x7F)<<8 | int(trail) }

// A cell is a rune, with an index into table.marks in its top byte. In a plane,
// 0 means unassigned.
type cell uint32

func (c cell) rune() rune { return rune(c & 0xFFFFFF) }

// A mapping is a valid code, its bytes packed as a big-endian number, and its
// meaning. In table.codes, those of one length are in byte order.
type mapping struct {
	code uint32
	cell cell
}

func (t *table) char(c cell, size int, s Shift) Char {
	switch {
	case c == 0:
		return Char{Rune: Invalid, Size: size, Shift: s}
	case c>>24 != 0:
		return Char{Rune: c.rune(), Mark: t.marks[c>>24], Size: size, Shift: s}
	}
	return Char{Rune: rune(c), Size: size, Shift: s}
}

func (e *Encoding) table() *table {
	e.tableOnce.Do(e.buildTable)
	return e.decodeTable
}

func (e *Encoding) buildTable() {
	t := &table{marks: []rune{0}}
	for b := range t.one {
		t.one[b] = Invalid
	}
	switch {
	case e.form == formSingle:
		for b := range 256 {
			if r := (*e.charmap).DecodeByte(byte(b)); r != utf8.RuneError {
				t.add(uint32(b), cell(r))
			}
		}
	case e.jisX0213:
		t.fillJISX0213(e)
	default:
		t.probe(e)
	}
	e.decodeTable = t
}

func (t *table) add(code uint32, c cell) {
	t.codes = append(t.codes, mapping{code, c})
	switch {
	case code < 1<<8:
		t.one[code] = c.rune()
	case code < 1<<16:
		t.two[code&0x7FFF] = c
	case code < 1<<24:
		t.three[code&0x7FFF] = c
	default:
		t.four = append(t.four, c.rune())
	}
}

// probe fills the table of a multi-byte encoding.
func (t *table) probe(e *Encoding) {
	codes := e.possibleCodes()
	t.two = new(plane)
	if e.form == formEUC {
		t.three = new(plane)
	}
	for b := range utf8.RuneSelf {
		t.one[b] = rune(b)
	}
	lines := decodeLines(*e.source, codes[utf8.RuneSelf:])
	t.codes = codes[:utf8.RuneSelf] // the rest is filtered in place
	for _, m := range codes[utf8.RuneSelf:] {
		r, size := utf8.DecodeRune(lines)
		end := size
		for lines[end] != '\n' {
			end++
		}
		rest := lines[size:end]
		lines = lines[end+1:]
		if r == utf8.RuneError && m.code < 1<<24 { // GB18030 really has U+FFFD
			continue
		}
		if e.form == formEUC && m.code < 0xA300 {
			r = jisSpelling(r)
		}
		c := cell(r)
		if len(rest) > 0 {
			mark, _ := utf8.DecodeRune(rest)
			c |= t.markIndex(mark) << 24
		}
		t.add(m.code, c)
	}
}

func (t *table) markIndex(mark rune) cell {
	if !slices.Contains(t.marks, mark) {
		t.marks = append(t.marks, mark)
	}
	return cell(slices.Index(t.marks, mark))
}

// possibleCodes lists ASCII, with its meanings, and then every other
// well-formed code that needs a table, without.
func (e *Encoding) possibleCodes() []mapping {
	codes := make([]mapping, 0, 12<<10) // enough for Shift_JIS
	var trails []uint32
	for b := range uint32(256) {
		if !e.lead.has(byte(b)) {
			codes = append(codes, mapping{b, cell(b)})
		}
		if e.trail.has(byte(b)) {
			trails = append(trails, b)
		}
	}
	addRow := func(prefix uint32) {
		for _, b := range trails {
			codes = append(codes, mapping{code: prefix<<8 | b})
		}
	}
	for b := range uint32(256) {
		if e.lead.has(byte(b)) && !(e.form == formEUC && b == eucShift3) {
			addRow(b)
		}
	}
	switch e.form {
	case formEUC:
		for _, b := range trails {
			addRow(eucShift3<<8 | b)
		}
	case formGB18030:
		for i := range gbBMPCodes {
			codes = append(codes, mapping{code: gbCode(i)})
		}
	}
	return codes
}

// decodeLines decodes all the codes in one call, each to a line of its own.
func decodeLines(source encoding.Encoding, codes []mapping) []byte {
	in := make([]byte, 0, 3*len(codes))
	for _, m := range codes {
		for n := codeLen(m.code) - 1; n >= 0; n-- {
			in = append(in, byte(m.code>>(8*n)))
		}
		in = append(in, '\n')
	}
	out := make([]byte, 2*len(in)) // a code and its line end grow at most so much
	n, _, err := source.NewDecoder().Transform(out, in, true)
	if err != nil {
		panic("charset: probing a decoder: " + err.Error())
	}
	return out[:n]
}

// GB18030 counts through its four-byte codes: first those of the BMP, which
// need a table, then the other planes in order.
const (
	gbBMPCodes    = 39420
	gbAstralIndex = 189000
)

func gbIndex(code []byte) int {
	return ((int(code[0]-0x81)*10+int(code[1]-'0'))*126+int(code[2]-0x81))*10 + int(code[3]-'0')
}

func gbCode(i int) uint32 {
	return uint32(0x81+i/12600)<<24 | uint32('0'+i/1260%10)<<16 | uint32(0x81+i/10%126)<<8 | uint32('0'+i%10)
}

func gbAstralCode(r rune) uint32 { return gbCode(gbAstralIndex + int(r-firstAstral)) }
