// Package words splits texts into words, on all cores. Japanese is analysed with
// the IPA dictionary, which is loaded when the first kana or kanji is met; other
// scripts follow Unicode's word rules (UAX #29). Punctuation is not a word.
//
// Each line is analysed alone and in one spelling, NFC, so the words of a text
// depend neither on its encoding nor on where it is cut into passages.
package words

import (
	"iter"

	"sigma/charset"
)

// A Type is one distinct word of a passage.
type Type struct {
	Surface string // as written, in NFC
	Lemma   string // the dictionary form, or the surface where there is none
	POS     string // such as 名詞-固有名詞-地域-国; "" outside Japanese
	Count   int    // of its tokens in the passage
}

// A Token is one occurrence of a word.
type Token struct {
	Type       int32 // an index into the passage's Types
	Start, End int32 // in the passage's Bytes
}

// A Passage is some successive whole lines of one text. It is valid until Merge
// returns. Its strings stay valid, but share their memory: clone those to be kept.
type Passage struct {
	Text int // the index of the text
	// Encoding is UTF-8 for as long as the text has been plain ASCII.
	Encoding *charset.Encoding
	Bytes    []byte // as stored
	Offset   int64  // of Bytes in the text

	Types  []Type
	Tokens []Token
	// LineEnds has, for each line with a word, the index in Tokens after its last.
	LineEnds []int32
}

// Lines yields the tokens of each line that has any.
func (p *Passage) Lines() iter.Seq[[]Token] {
	return func(yield func([]Token) bool) {
		var start int32
		for _, end := range p.LineEnds {
			if !yield(p.Tokens[start:end]) {
				return
			}
			start = end
		}
	}
}

func (p *Passage) empty() {
	p.Types, p.Tokens, p.LineEnds = p.Types[:0], p.Tokens[:0], p.LineEnds[:0]
}
