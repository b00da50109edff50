package markup

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

const (
	noteOpen = "［＃"
	markSize = len("《") // all the brackets and marks have this size
)

// nextMark returns the offset of the first of 《 〔 ｜ ［ in text, or -1.
// Most of the time goes here, so it tries eight offsets at once.
func nextMark(text []byte) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	i := 0
	for ; i+10 <= len(text); i += 8 {
		window := text[i : i+10]
		second, third := binary.LittleEndian.Uint64(window[1:]), binary.LittleEndian.Uint64(window[2:])
		// A zero byte stands where the last two bytes of a mark do.
		ruby := (second ^ 0x80*ones) | (third ^ 0x8A*ones)
		accent := (second ^ 0x80*ones) | (third ^ 0x94*ones)
		wide := binary.LittleEndian.Uint64(window) ^ 0xEF*ones // or the first byte of ｜ and ［
		found := ((ruby-ones)&^ruby | (accent-ones)&^accent | (wide-ones)&^wide) & highs
		for ; found != 0; found &= found - 1 {
			if at := i + bits.TrailingZeros64(found)/8; isMark(text[at : at+markSize]) {
				return at
			}
		}
	}
	for ; i+markSize <= len(text); i++ {
		if isMark(text[i : i+markSize]) {
			return i
		}
	}
	return -1
}

func isMark(c []byte) bool {
	return string(c) == "《" || string(c) == "〔" || string(c) == "｜" || string(c) == "［"
}

// A lineScanner finds closing brackets in one line. It remembers searches
// that failed, so that a line of opening brackets takes linear time.
type lineScanner struct {
	unbalanced bool // a note has no end, so nesting is no longer followed
	inAccent   bool // the text is the inside of 〔〕
}

// appendReading appends a line without its ruby and notes.
// A bracket that is not closed in the line stays as written.
func appendReading(dst, line []byte) []byte {
	var s lineScanner
	return s.appendReading(dst, line)
}

func (s *lineScanner) appendReading(dst, line []byte) []byte {
	for {
		i := nextMark(line)
		if i < 0 {
			return append(dst, line...)
		}
		before := line[:i]
		dst, line = append(dst, before...), line[i:]
		size := 0
		switch {
		case hasPrefix(line, "｜"):
			size = markSize
		case hasPrefix(line, "《"):
			size = s.rubySize(line)
		case hasPrefix(line, noteOpen):
			size = s.noteSize(line)
			if size > 0 && bytes.HasSuffix(before, []byte("※")) {
				dst = appendGaiji(dst[:len(dst)-markSize], line[len(noteOpen):size-markSize])
			}
		case hasPrefix(line, "〔") && !s.inAccent:
			dst, size = s.appendAccented(dst, line)
		}
		if size == 0 {
			dst, size = append(dst, line[:markSize]...), markSize
		}
		line = line[size:]
	}
}

// noteSize returns the size of the note that begins text, or 0 if it has no end.
func (s *lineScanner) noteSize(text []byte) int {
	if !s.unbalanced {
		depth := 0
		for i := 0; i+markSize <= len(text); i++ {
			if text[i] != "［"[0] || isQuoted(text, i) {
				continue
			}
			if hasPrefix(text[i:], "［") {
				depth++
			} else if hasPrefix(text[i:], "］") {
				if depth--; depth == 0 {
					return i + markSize
				}
			}
		}
		s.unbalanced = true
	}
	// The first ］ will do, unless it belongs to a later note.
	rest := text[len(noteOpen):]
	if next := bytes.Index(rest, []byte(noteOpen)); next >= 0 {
		rest = rest[:next]
	}
	if end := bytes.Index(rest, []byte("］")); end >= 0 {
		return len(noteOpen) + end + markSize
	}
	return 0
}

// isQuoted reports whether the mark at i stands alone in 「」, as the subject of a note.
func isQuoted(text []byte, i int) bool {
	return i >= markSize && hasPrefix(text[i-markSize:], "「") && hasPrefix(text[i+markSize:], "」")
}

// rubySize returns the size of the ruby that begins text, or 0 if it has no end.
func (s *lineScanner) rubySize(text []byte) int {
	for i := markSize; i+markSize <= len(text); i++ {
		if text[i] < "《"[0] {
			continue
		}
		switch string(text[i : i+markSize]) {
		case "》":
			return i + markSize
		case "《":
			return 0
		case "［":
			if hasPrefix(text[i:], noteOpen) {
				i += max(s.noteSize(text[i:])-1, 0)
			}
		}
	}
	return 0
}

// appendAccented appends the passage in 〔〕 that begins text, with its accents
// composed, and returns its size. The size is 0 if the brackets are ordinary.
func (s *lineScanner) appendAccented(dst, text []byte) ([]byte, int) {
	for i := markSize; i+markSize <= len(text); i++ {
		switch rest := text[i:]; {
		case hasPrefix(rest, "〔"):
			return dst, 0
		case hasPrefix(rest, noteOpen):
			i += max(s.noteSize(rest)-1, 0)
		case hasPrefix(rest, "〕"):
			inner := *s
			inner.inAccent = true
			start := len(dst)
			dst = inner.appendReading(dst, text[markSize:i])
			composed, ok := composeAccents(dst[start:])
			if !ok {
				return dst[:start], 0
			}
			return append(dst[:start], composed...), i + markSize
		}
	}
	return dst, 0
}
