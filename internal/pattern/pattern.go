// Package pattern reads the pattern language, and works out all the ways in
// which a text may spell a pattern. It deals in characters; turning them into
// an encoding's bytes is the machine's job.
package pattern

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxLength is the most characters that a pattern may stand for.
const MaxLength = 10_000

// A Pattern is a sequence of literal stretches and pictures.
type Pattern []Part

// A Part is literal Text, or else Count characters of a Class. In Text, an LF
// that follows no CR stands for any line end.
type Part struct {
	Text  string
	Class *Class
	Count int
	// Loose, in a pattern's first part, lets its matches part a letter from
	// its marks. That suits a pattern which only leads to a closer look.
	Loose bool
}

// A Class is the characters that a picture stands for.
type Class struct {
	Name string // as written, without the count; equal names are equal classes
	Set  Set
	// Negated is kept apart from Set because the characters that match a
	// member must be left out with it.
	Negated bool
}

// Literal returns the pattern that stands for text itself.
func Literal(text string) Pattern { return Pattern{{Text: text}} }

// Length returns the number of characters that the pattern stands for.
func (p Pattern) Length() int {
	n := 0
	for _, part := range p {
		n += part.Count + utf8.RuneCountInString(part.Text)
	}
	return n
}

// Reach returns the most bytes that a match can take in any encoding, with
// the character after it, which decides whether it is a match.
func (p Pattern) Reach() int {
	// A character may come with marks of four bytes each, or after shift codes.
	const perCharacter = 4 * (1 + maxMarks)
	return (p.Length() + 4) * perCharacter
}

// A Keyword is one pattern, or several pieces with gaps between them.
type Keyword struct {
	Pieces []Pattern
	Gapped bool // written with "...", so that its occurrences do not overlap
}

// SharedBlank returns the blank that piece i may share with the piece before
// it, or 0.
func (k Keyword) SharedBlank(i int) rune {
	if i == 0 {
		return 0
	}
	before := k.Pieces[i-1]
	for _, blank := range " 　" {
		if strings.HasSuffix(before[len(before)-1].Text, string(blank)) && strings.HasPrefix(k.Pieces[i][0].Text, string(blank)) {
			return blank
		}
	}
	return 0
}

// pictureNames lists the named pictures, for messages.
const pictureNames = "N A digit lower upper letter space any hiragana katakana kanji"

func namedSet(name string) (Set, bool) {
	switch name {
	case "N":
		return Set{{'0', '9'}}, true
	case "A":
		return Set{{'a', 'z'}}, true
	case "digit":
		return tableSet(unicode.Nd), true
	case "lower":
		return tableSet(unicode.Ll), true
	case "upper":
		return tableSet(unicode.Lu), true
	case "letter":
		return tableSet(unicode.L), true
	case "space":
		return tableSet(unicode.White_Space), true
	case "any":
		return Set{{0, unicode.MaxRune}}, true
	case "hiragana":
		return tableSet(unicode.Hiragana), true
	case "katakana":
		return tableSet(unicode.Katakana).Union(Set{{'ー', 'ー'}, {'ｦ', 'ﾟ'}}), true
	case "kanji":
		return tableSet(unicode.Han).Union(SetOf('々', '〆')), true
	}
	return nil, false
}
