package concordance

import (
	"strings"

	"sigma/internal/words"
)

// clauseMarks are in no word. Japanese analysis is most of the time that a sort
// by position takes, so it stops at one if the words before it are enough.
const clauseMarks = "。、「」"

// wordsBefore returns the last words of a left context: n or more, if it has them.
func wordsBefore(left string, n int) []words.Type {
	if at := strings.LastIndexAny(strings.TrimRight(left, clauseMarks), clauseMarks); at > 0 {
		if near := words.Split(left[at:]); len(near) >= n {
			return near
		}
	}
	return words.Split(left)
}

// wordsAfter returns the first words of a right context: n or more, if it has them.
func wordsAfter(right string, n int) []words.Type {
	rest := strings.TrimLeft(right, clauseMarks)
	if at := strings.IndexAny(rest, clauseMarks); at >= 0 {
		if near := words.Split(right[:len(right)-len(rest)+at+len("。")]); len(near) >= n {
			return near
		}
	}
	return words.Split(right)
}
