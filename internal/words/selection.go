package words

import (
	"slices"
	"strings"

	"sigma/internal/pattern"
)

// A Unit is what stands for a word when it is counted.
type Unit string

// The units. Under Char a word's item is its surface, for the caller to take apart.
const (
	Word  Unit = "word"
	Lemma Unit = "lemma"
	Char  Unit = "char"
)

// A Selection says which words count, and as what. The zero value takes the
// surface of every word.
type Selection struct {
	Unit Unit
	POS  []POS    // with any, only words that one of them covers
	Stop []string // items to leave out
	Fold pattern.Fold
}

// A Selector applies a Selection. It is safe for concurrent use.
type Selector struct {
	selection Selection
	stop      map[string]bool
}

// NewSelector prepares a Selection for use.
func NewSelector(selection Selection) *Selector {
	s := &Selector{selection, make(map[string]bool, len(selection.Stop))}
	for _, word := range selection.Stop {
		s.stop[s.Spell(word)] = true
	}
	return s
}

// Item returns what a word counts as, folded, and whether it is selected.
func (s *Selector) Item(t *Type) (item string, selected bool) {
	item = t.Surface
	if s.selection.Unit == Lemma {
		item = t.Lemma
	}
	item = fold(item, s.selection.Fold)
	if parts := s.selection.POS; len(parts) > 0 && !slices.ContainsFunc(parts, func(p POS) bool { return p.Covers(t.POS) }) {
		return item, false
	}
	return item, s.selection.Unit == Char || !s.Stops(item)
}

// Stops reports whether an item is on the stop list.
func (s *Selector) Stops(item string) bool { return len(s.stop) > 0 && s.stop[item] }

// Spell returns a word that a user typed as Item would: normalised and folded.
func (s *Selector) Spell(word string) string { return fold(normal(word), s.selection.Fold) }

// ParseStopList returns the words of a stop list. Blanks and line ends separate
// them, and # begins a comment.
func ParseStopList(text string) (list []string) {
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line, _, _ = strings.Cut(line, "#")
		list = append(list, strings.Fields(line)...)
	}
	return list
}
