package concordance

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"sigma/internal/words"
)

const (
	farthestWord = 10
	// wordColumns is the context that is allowed for each word of a position.
	wordColumns = 20
)

// An Order is the keys that lines are sorted by. With none, it is text order.
type Order []sortKey

// A sortKey is a part of the line, or one word of it.
type sortKey struct {
	part byte // L, M or R
	word int  // counted from the match, or 0 for the whole part
}

// ParseOrder reads a list of left, right, match and positions such as L1 and R2.
func ParseOrder(list string) (order Order, err error) {
	for _, typed := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' }) {
		name := strings.ToUpper(typed)
		key := sortKey{part: name[0]}
		if name != "LEFT" && name != "RIGHT" && name != "MATCH" {
			key.word, err = strconv.Atoi(name[1:])
			if err != nil || key.part != 'L' && key.part != 'R' || key.word < 1 || key.word > farthestWord {
				return nil, fmt.Errorf("%q is no sort key; there are left, right, match, L1 to L%d and R1 to R%[2]d", typed, farthestWord)
			}
		}
		order = append(order, key)
	}
	return order, nil
}

// Reach returns the columns of context that lines should have for the word positions.
func (o Order) Reach() (columns int) {
	for _, k := range o {
		if k.word > 0 {
			columns = max(columns, (k.word+1)*wordColumns)
		}
	}
	return columns
}

// farthest returns the highest word position on one side.
func (o Order) farthest(part byte) (word int) {
	for _, k := range o {
		if k.part == part {
			word = max(word, k.word)
		}
	}
	return word
}

// AppendKey appends bytes that compare as the lines do: by code point, and with
// a shorter or missing part first.
func (o Order) AppendKey(dst []byte, l Line) []byte {
	var before, after []words.Type
	for _, k := range o {
		start := len(dst)
		switch {
		case k.word > 0 && k.part == 'L':
			if before == nil {
				before = wordsBefore(l.Left, o.farthest('L'))
			}
			if k.word <= len(before) {
				dst = append(dst, before[len(before)-k.word].Surface...)
			}
		case k.word > 0:
			if after == nil {
				after = wordsAfter(l.Right, o.farthest('R'))
			}
			if k.word <= len(after) {
				dst = append(dst, after[k.word-1].Surface...)
			}
		case k.part == 'L':
			dst = appendBackwards(dst, l.Left)
		case k.part == 'M':
			dst = append(dst, l.Match...)
		default:
			dst = append(dst, l.Right...)
		}
		// UTF-8 has no 0xFF, so there is room to free 0 for the end of a part.
		for i := start; i < len(dst); i++ {
			dst[i]++
		}
		dst = append(dst, 0)
	}
	return dst
}

func appendBackwards(dst []byte, s string) []byte {
	for end, i := len(s), len(s)-1; i >= 0; i-- {
		if utf8.RuneStart(s[i]) {
			dst, end = append(dst, s[i:end]...), i
		}
	}
	return dst
}
