package records

import (
	"bytes"
	"io"
	"slices"

	"sigma/charset"
)

// How much DelimiterIn reads at first, and at most.
const firstLook, lastLook = 4 << 10, 16 << 20

// DelimiterIn returns an early delimiter between two arbitrary offsets that
// counts whatever went before it, or the zero Stretch.
func (w *Widener) DelimiterIn(text io.ReaderAt, enc *charset.Encoding, from, to int64) (Stretch, error) {
	if enc == charset.UTF16LE || enc == charset.UTF16BE {
		from += from & 1
	}
	for look := int64(firstLook); look <= lastLook && from < to; look *= 8 {
		buf := make([]byte, min(look, to-from))
		if n, err := text.ReadAt(buf, from); n < len(buf) {
			return Stretch{}, err
		}
		at, shift := sureBoundary(enc, buf)
		if len(buf)-at > 2*w.reach {
			block := Blocks{Text: text, Size: from + int64(len(buf)), Encoding: enc, Count: 1,
				Start: func(int) (int64, charset.Shift) { return from + int64(at), shift }}
			if start, end, shift, err := w.find(block, 0, true); err != nil || end > 0 {
				return Stretch{Start: start, End: end, Shift: shift}, err
			}
		}
		if look >= to-from {
			break
		}
	}
	return Stretch{}, nil
}

// longestCode is the most bytes of a character or a shift code.
const longestCode = 4

// sureBoundary returns an offset in buf that is a character boundary whatever
// lies before buf, and the shift there; or len(buf).
func sureBoundary(enc *charset.Encoding, buf []byte) (int, charset.Shift) {
	if enc == charset.ISO2022JP {
		return afterShiftCode(buf)
	}
	// One of the first few offsets is a boundary. Where the readings from all of
	// them meet, the true one is among them.
	readings := []int{0, 1, 2, 3}
	if enc == charset.UTF16LE || enc == charset.UTF16BE {
		readings = []int{0, 2}
	}
	for len(readings) > 1 {
		if readings[0]+longestCode > len(buf) {
			return len(buf), 0
		}
		readings[0] += int(enc.Decode(buf[readings[0]:], 0).Size)
		slices.Sort(readings)
		readings = slices.Compact(readings)
	}
	return readings[0], 0
}

// afterShiftCode relies on ESC being no part of a character.
func afterShiftCode(buf []byte) (int, charset.Shift) {
	for at := 0; ; at++ {
		i := bytes.IndexByte(buf[at:], 0x1b)
		if i < 0 {
			return len(buf), 0
		}
		at += i
		for shift, code := range [...]string{"\x1b(B", "\x1b(J", "\x1b(I", "\x1b$B", "\x1b$(D"} {
			if bytes.HasPrefix(buf[at:], []byte(code)) {
				return at + len(code), charset.Shift(shift)
			}
		}
	}
}
