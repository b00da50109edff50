package replace

import (
	"slices"

	"sigma/charset"
	"sigma/internal/pattern"
)

// A letter is one position of a pattern. The machine tells only where a match
// begins and ends; counting letters finds what each picture matched.
type letter uint8

const (
	literal letter = iota
	bareCR         // a \r, which leaves the LF of a CRLF to the next position
	picture
)

func layoutOf(x pattern.Pattern, exact bool) (layout []letter) {
	for _, part := range x {
		for text := []byte(part.Text); len(text) > 0; {
			_, end, _ := nextLetter(charset.UTF8, text, 0, exact, true)
			if end == 1 && text[0] == '\r' {
				layout = append(layout, bareCR)
			} else {
				layout = append(layout, literal)
			}
			text = text[end:]
		}
		layout = append(layout, slices.Repeat([]letter{picture}, part.Count)...)
	}
	return layout
}

// nextLetter finds the first letter of text, after any shift codes: a character
// with its marks, or a line end. It returns the shift in which it begins.
func nextLetter(enc *charset.Encoding, text []byte, shift charset.Shift, exact, wholeCRLF bool) (start, end int, in charset.Shift) {
	var first charset.Char
	for ; start < len(text); start, shift = start+first.Size, first.Shift {
		if first = enc.Decode(text[start:], shift); first.Rune != charset.ShiftCode {
			break
		}
	}
	for end = min(start+first.Size, len(text)); end < len(text); {
		next := enc.Decode(text[end:], first.Shift)
		if first.Rune == '\r' && next.Rune == '\n' && wholeCRLF {
			return start, end + next.Size, shift
		}
		if exact || !pattern.IsMark(next.Rune) || !pattern.TakesMarks(first.Rune) {
			break
		}
		end += next.Size
	}
	return start, end, shift
}

// A stretch is some bytes of a chunk, with the shifts at its two ends.
type stretch struct {
	start, end int
	in, out    charset.Shift
}

// appendPictures appends what each picture matched.
func appendPictures(dst []stretch, layout []letter, enc *charset.Encoding, text []byte, match stretch, exact bool) []stretch {
	at, shift := match.start, match.in
	for _, l := range layout {
		start, end, in := nextLetter(enc, text[at:match.end], shift, exact, l != bareCR)
		s := stretch{at + start, at + end, in, in}
		if enc == charset.ISO2022JP {
			_, s.out = enc.Sync(text[s.start:s.end], in, end-start)
		}
		if at, shift = s.end, s.out; l == picture {
			dst = append(dst, s)
		}
	}
	return dst
}
