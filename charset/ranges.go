package charset

import "unicode/utf8"

// A CodeRange is the set of codes of Len bytes whose byte i is in Lo[i]..Hi[i].
type CodeRange struct {
	Lo, Hi [4]byte
	Len    uint8
	Shift  Shift // the set in which the codes are meant
}

// CodeRanges returns disjoint ranges that hold exactly the valid codes whose
// Rune, whatever its Mark, is in one of the given ranges. Those are inclusive
// and must be sorted.
func (e *Encoding) CodeRanges(ranges [][2]rune) []CodeRange {
	set := newRuneSet(ranges)
	switch e.form {
	case formUTF8:
		var out []CodeRange
		for _, span := range [][2]rune{{0, 0x7F}, {0x80, 0x7FF}, {0x800, 0xD7FF}, {0xE000, 0xFFFF}, {firstAstral, utf8.MaxRune}} {
			out = e.appendComputed(out, set, span, CodeRange{Lo: [4]byte{0, 0x80, 0x80, 0x80}, Hi: [4]byte{0xFF, 0xBF, 0xBF, 0xBF}})
		}
		return out
	case formUTF16LE, formUTF16BE:
		return e.utf16Ranges(set)
	case formJIS:
		return jisRanges(set)
	case formGB18030:
		return e.appendComputed(e.tableRanges(set), set, [2]rune{firstAstral, utf8.MaxRune},
			CodeRange{Lo: [4]byte{0x81, '0', 0x81, '0'}, Hi: [4]byte{0xFE, '9', 0xFE, '9'}})
	}
	return e.tableRanges(set)
}

// A runeSet is sorted, inclusive ranges that neither overlap nor touch.
type runeSet [][2]rune

func newRuneSet(ranges [][2]rune) runeSet {
	set := make(runeSet, 0, len(ranges))
	for _, r := range ranges {
		switch last := len(set) - 1; {
		case r[0] > r[1]:
		case last >= 0 && r[0]-1 <= set[last][1]:
			set[last][1] = max(set[last][1], r[1])
		default:
			set = append(set, r)
		}
	}
	return set
}

func (set runeSet) has(r rune) bool {
	lo, hi := 0, len(set)
	for lo < hi {
		if mid := (lo + hi) / 2; set[mid][1] < r {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo < len(set) && set[lo][0] <= r
}

func (e *Encoding) utf16Ranges(set runeSet) []CodeRange {
	var out []CodeRange
	for _, span := range [][2]rune{{0, 0xD7FF}, {0xE000, 0xFFFF}, {firstAstral, utf8.MaxRune}} {
		out = UTF16BE.appendComputed(out, set, span, CodeRange{Lo: [4]byte{0, 0, 0xDC, 0}, Hi: [4]byte{0xFF, 0xFF, 0xDF, 0xFF}})
	}
	if e.form == formUTF16LE {
		for i, r := range out {
			out[i].Lo, out[i].Hi = swapPairs(r.Lo), swapPairs(r.Hi)
		}
	}
	return out
}

// appendComputed appends the ranges for the part of set within span. There the
// codes must have one length and count up like a number whose digits run
// through the given values.
func (e *Encoding) appendComputed(dst []CodeRange, set runeSet, span [2]rune, digits CodeRange) []CodeRange {
	for _, r := range set {
		if lo, hi := max(r[0], span[0]), min(r[1], span[1]); lo <= hi {
			first, last := e.computedCode(lo), e.computedCode(hi)
			dst = appendSplit(dst, CodeRange{Lo: first.Bytes, Hi: last.Bytes, Len: first.Len}, digits)
		}
	}
	return dst
}

// appendSplit appends ranges for the codes that count from r.Lo up to r.Hi.
// After the first byte in which these differ, a range must take every value, so
// a ragged beginning and end are split off.
func appendSplit(dst []CodeRange, r, digits CodeRange) []CodeRange {
	n, i := int(r.Len), 0
	for i < n-1 && r.Lo[i] == r.Hi[i] {
		i++
	}
	whole := r
	copy(whole.Lo[i+1:n], digits.Lo[i+1:])
	copy(whole.Hi[i+1:n], digits.Hi[i+1:])
	head, tail := r, r
	head.Hi, head.Hi[i] = whole.Hi, r.Lo[i]
	tail.Lo, tail.Lo[i] = whole.Lo, r.Hi[i]
	raggedHead, raggedTail := r.Lo != whole.Lo, r.Hi != whole.Hi
	if raggedHead {
		dst = appendSplit(dst, head, digits)
		whole.Lo[i]++
	}
	if raggedTail {
		whole.Hi[i]--
	}
	if whole.Lo[i] <= whole.Hi[i] {
		dst = append(dst, whole)
	}
	if raggedTail {
		dst = appendSplit(dst, tail, digits)
	}
	return dst
}

func (e *Encoding) tableRanges(set runeSet) []CodeRange {
	var runs []CodeRange
	var previous uint32
	for _, m := range e.table().codes {
		if !set.has(m.cell.rune()) {
			continue
		}
		if len(runs) > 0 && m.code == previous+1 {
			run := &runs[len(runs)-1]
			run.Hi[run.Len-1]++
		} else {
			c := unpack(m.code)
			runs = append(runs, CodeRange{Lo: c.Bytes, Hi: c.Bytes, Len: c.Len})
		}
		previous = m.code
	}
	return stackRuns(runs)
}

// stackRuns joins runs of the same last bytes in successive rows, in place.
func stackRuns(runs []CodeRange) []CodeRange {
	out := runs[:0]
	var open [256]int // by lowest last byte: the latest such range's index, plus one
	for _, run := range runs {
		slot := &open[run.Lo[run.Len-1]]
		if *slot != 0 && run.Len > 1 {
			above, row := &out[*slot-1], run.Len-2
			below := *above
			below.Hi[row]++
			below.Lo[row] = below.Hi[row]
			if below == run {
				above.Hi[row]++
				continue
			}
		}
		out = append(out, run)
		*slot = len(out)
	}
	return out
}

func jisRanges(set runeSet) []CodeRange {
	var out []CodeRange
	for s := range shiftCount {
		inRun := false
		for b := range byte(0x80) {
			c := decodeJIS([]byte{b}, s)
			wanted := c.Rune >= 0 && set.has(c.Rune)
			if wanted && inRun {
				out[len(out)-1].Hi[0] = b
			} else if wanted {
				out = append(out, CodeRange{Lo: [4]byte{b}, Hi: [4]byte{b}, Len: 1, Shift: s})
			}
			inRun = wanted
		}
	}
	for _, r := range EUCJP.tableRanges(set) {
		if r.Len > 1 && r.Lo[0] != eucShift2 {
			lo, hi := eucToJIS(Code{Bytes: r.Lo}), eucToJIS(Code{Bytes: r.Hi})
			out = append(out, CodeRange{Lo: lo.Bytes, Hi: hi.Bytes, Len: lo.Len, Shift: lo.Shift})
		}
	}
	return out
}
