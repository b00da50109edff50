package frequency

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"sigma/internal/sorter"
	"sigma/internal/words"
)

// A worker counts passages into one goroutine's tally.
type worker struct {
	selector *words.Selector
	chars    bool
	n        int
	layout   keyLayout
	tally    *sorter.Tally

	group, text int
	pieces      []piece // of all the passage's types
	bounds      []int   // type i has pieces[bounds[i]:bounds[i+1]]
	window      []piece // the latest of the line
	key         []byte
}

// A piece is a word or a character: what n-grams are made of.
type piece struct {
	item     string
	selected bool
}

// count tallies the selected items of a passage, and returns the number of all.
func (w *worker) count(p *words.Passage, group int) (total int64, err error) {
	w.group, w.text = group, p.Text
	if len(p.Types) == 0 {
		return int64(len(p.Tokens)), w.countUntyped(p)
	}
	w.takeApart(p.Types)
	if w.n > 1 {
		return w.countNgrams(p)
	}
	for t := range p.Types {
		count := int64(p.Types[t].Count)
		for i := w.bounds[t]; i < w.bounds[t+1]; i++ {
			total += count
			if err := w.add(w.pieces[i:i+1], count); err != nil {
				return 0, err
			}
		}
	}
	return total, nil
}

func (w *worker) countUntyped(p *words.Passage) error {
	w.key = appendNumber(slices.Grow(w.key[:0], 64), w.group, w.layout.groupBytes)
	for _, token := range p.Tokens {
		word := p.Bytes[token.Start:token.End]
		if w.layout.groupBytes+w.layout.textBytes > 0 {
			w.key = appendNumber(append(w.key[:w.layout.groupBytes], word...), w.text, w.layout.textBytes)
			word = w.key
		}
		if err := w.tally.Add(word, nil, 0, 1); err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) takeApart(types []words.Type) {
	w.pieces, w.bounds = w.pieces[:0], append(w.bounds[:0], 0)
	for i := range types {
		if item, selected := w.selector.Item(&types[i]); w.chars {
			w.addCharacters(item, selected)
		} else {
			w.pieces = append(w.pieces, piece{item, selected})
		}
		w.bounds = append(w.bounds, len(w.pieces))
	}
}

// addCharacters makes a piece of each letter or number, with its combining marks.
func (w *worker) addCharacters(word string, selected bool) {
	for word != "" {
		first, end := utf8.DecodeRuneInString(word)
		for end < len(word) {
			r, size := utf8.DecodeRuneInString(word[end:])
			if !unicode.IsMark(r) {
				break
			}
			end += size
		}
		if words.IsWordCharacter(first) {
			w.pieces = append(w.pieces, piece{word[:end], selected && !w.selector.Stops(word[:end])})
		}
		word = word[end:]
	}
}

func (w *worker) countNgrams(p *words.Passage) (total int64, err error) {
	for line := range p.Lines() {
		w.window = w.window[:0]
		for _, token := range line {
			for _, next := range w.pieces[w.bounds[token.Type]:w.bounds[token.Type+1]] {
				if w.window = append(w.window, next); len(w.window) < w.n {
					continue
				}
				total++
				if err := w.add(w.window, 1); err != nil {
					return 0, err
				}
				w.window = append(w.window[:0], w.window[1:]...)
			}
		}
	}
	return total, nil
}

// add tallies the item that the pieces make, if all of them are selected.
func (w *worker) add(pieces []piece, count int64) error {
	key := appendNumber(w.key[:0], w.group, w.layout.groupBytes)
	for i, p := range pieces {
		if !p.selected {
			return nil
		}
		if i > 0 && !w.chars {
			key = append(key, ' ')
		}
		key = append(key, p.item...)
	}
	w.key = appendNumber(key, w.text, w.layout.textBytes)
	return w.tally.Add(w.key, nil, 0, count)
}
