//go:build !purego

package sortcmd

import "golang.org/x/sys/cpu"

// settledSpan is settled().span, with vectors for the characters that make up
// nearly all of a Japanese or European text.
func settledSpan(text []byte, at int) int {
	plain := settled()
	for cpu.X86.HasAVX2 && len(text)-at >= 34 {
		for at += commonVectors(text[at:]); text[at]&0xC0 == 0x80; {
			at--
		}
		// The bitmap judges the next few, which saves a call for each in Greek or Russian.
		end := min(at+16, len(text))
		for end < len(text) && text[end]&0xC0 == 0x80 {
			end++
		}
		if at = plain.span(text[:end], at); at < end {
			return at
		}
	}
	return plain.span(text, at)
}

// commonVectors returns an offset before which no unsettled character begins.
// The text must have 34 bytes, and its last two are not judged.
//
//go:noescape
func commonVectors(text []byte) int
