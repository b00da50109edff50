package words

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// splitUnicode adds the words of text[i:]. No word goes across a blank, so only
// the pieces that are not ASCII need the full rules.
func (a *analyser) splitUnicode(text []byte, i int) {
	for i < len(text) {
		end, all := i, byte(0)
		for ; end < len(text) && text[end] > ' '; end++ {
			all |= text[end]
		}
		if all < utf8.RuneSelf {
			a.splitASCII(text[:end], i)
		} else {
			for state := -1; i < end; {
				var segment []byte
				segment, _, state = uniseg.FirstWord(text[i:end], state)
				if bytes.ContainsFunc(segment, IsWordCharacter) {
					a.add(text, i, i+len(segment), 0)
				}
				i += len(segment)
			}
		}
		i = end + 1
	}
}

// IsWordCharacter reports whether r is a letter or a number. Every word has one.
func IsWordCharacter(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }
