package words

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"
)

// The classes of ASCII under Unicode's word rules.
const (
	letter = 1 << iota
	digit
	connector
)

// asciiClasses is a constant, so that it costs nothing at the start.
const asciiClasses = "" +
	"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00" +
	"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00" +
	"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00" +
	"\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\x00\x00\x00\x00\x00\x00" + // 0 to ?
	"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01" + // @ to O
	"\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x00\x00\x00\x00\x04" + // P to _
	"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01" + // ` to o
	"\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x00\x00\x00\x00\x00" // p to DEL

func classOf(b byte) byte { return asciiClasses[b&0x7F] }

// joins returns the classes that a byte holds together when it has one on both sides.
func joins(b byte) byte {
	switch b {
	case '.', '\'':
		return letter | digit
	case ':':
		return letter
	case ',', ';':
		return digit
	}
	return 0
}

// splitASCII adds the words of text[i:], which is ASCII.
func (a *analyser) splitASCII(text []byte, i int) {
	for i < len(text) {
		seen := classOf(text[i])
		if seen == 0 {
			i++
			continue
		}
		start := i
		for i++; i < len(text); i++ {
			class := classOf(text[i])
			if class == 0 && (text[i] == ' ' || i+1 == len(text) || joins(text[i])&classOf(text[i-1])&classOf(text[i+1]) == 0) {
				break
			}
			seen |= class
		}
		if seen != connector {
			a.add(text, start, i, 0)
		}
	}
}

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
