package words

import (
	"strings"

	"sigma/internal/pattern"
)

// fold returns the one spelling of all that are alike under f.
func fold(word string, f pattern.Fold) string {
	if f&pattern.FoldCase != 0 {
		word = strings.ToLower(word)
	}
	return word
}
