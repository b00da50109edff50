package sortcmd

import (
	"unicode/utf8"

	"sigma/internal/pattern"
)

// A shape is the patterns of a key, ready to be run over decoded text.
type shape struct {
	choices [][]step
	passed  *bitmap // the characters that, without marks, begin no choice
}

// A step takes from one letter up to most of them.
type step struct {
	most   int
	letter string      // a literal, in canonical spelling
	set    pattern.Set // else the members of a picture
	// For a picture without a limit, the characters that, without marks,
	// surely fit and surely do not.
	inside, outside *bitmap
}

func newShape(patterns []pattern.Pattern) *shape {
	s := new(shape)
	starts := unsettled()
	for _, p := range patterns {
		var steps []step
		for _, part := range p {
			steps = appendSteps(steps, part)
		}
		s.choices = append(s.choices, steps)
		if starts = starts.Union(steps[0].set); steps[0].letter != "" {
			first, _ := utf8.DecodeRuneInString(steps[0].letter)
			starts = starts.Union(pattern.SetOf(first))
		}
	}
	s.passed = newBitmap(starts.Complement())
	return s
}

func appendSteps(steps []step, part pattern.Part) []step {
	if part.Class != nil {
		s := step{most: part.Count, set: pattern.Rules{}.Members(part.Class)}
		if s.most == pattern.Unlimited {
			s.inside, s.outside = newBitmap(s.set.Without(unsettled())), newBitmap(s.set.Union(unsettled()).Complement())
		}
		return append(steps, s)
	}
	for text := string(appendCanonical(nil, []byte(part.Text))); text != ""; {
		n := pattern.FirstLetter(text)
		steps, text = append(steps, step{most: 1, letter: text[:n]}), text[n:]
	}
	return steps
}

// find returns the first extraction from at on. If there is none, it is empty.
func (s *shape) find(text []byte, at int) (start, end int) {
	for at < len(text) {
		if at = wholeLetters(text, at, s.passed.span(text, at)); at == len(text) {
			break
		}
		for _, steps := range s.choices {
			end := at
			for i := range steps {
				before := end
				if end = steps[i].take(text, end); end == before {
					break
				}
			}
			if end > at {
				return at, end
			}
		}
		at = letterEnd(text, at)
	}
	return at, at
}

// take returns the end of the letters from at on that the step takes.
func (s *step) take(text []byte, at int) int {
	for n := 0; n < s.most && at < len(text); n++ {
		if s.inside != nil {
			end := s.inside.span(text, at)
			if end == len(text) {
				return end
			}
			// The usual end of a Japanese word: a kana or a stop, with no mark.
			if end+3 <= len(text) && s.outside.hasLong(text[end:end+3]) && !markAt(text, end+3) {
				return end
			}
			at = wholeLetters(text, at, end)
		}
		end := letterEnd(text, at)
		if !s.fits(text[at:end]) {
			break
		}
		at = end
	}
	return at
}

func (s *step) fits(letter []byte) bool {
	if letter[0] == invalidLead {
		return false
	}
	written, size := utf8.DecodeRune(letter)
	if size == len(letter) && s.letter == "" && s.set.Has(written) {
		return true
	}
	var buf [32]byte
	if settled().span(letter, 0) < len(letter) {
		letter = appendCanonicalLetter(buf[:0], letter)
	}
	if s.letter != "" {
		return string(letter) == s.letter
	}
	r, _ := utf8.DecodeRune(letter)
	return s.set.Has(r)
}
