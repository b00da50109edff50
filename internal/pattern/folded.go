package pattern

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// This file spells literal text under folding. Most folding only widens a cell.
// But ß is two letters, and ／＼ several, so those give a pattern more than one
// sequence of cells; and which letter ゝ is depends on the one before.

const (
	voicing = "\u3099"
	// maxSequences bounds the sequences of one pattern: four pairs of s, say.
	maxSequences = 32
)

// A letter is one cluster of a pattern's text, decomposed.
type letter struct {
	base  rune
	marks string
}

// lettersOf writes out what stands for other letters: ß, and the repeat signs.
func (f Fold) lettersOf(text string) (letters []letter) {
	if f&FoldWidth != 0 {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "ﾞ", voicing), "ﾟ", "\u309A")
	}
	if f&FoldAccent != 0 {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "ß", "ss"), "ẞ", "SS")
	}
	for text != "" {
		n := len(letters)
		if rest, voiced, ok := cutLongRepeat(text); ok && f&FoldRepeat != 0 && n >= 2 {
			letters, text = append(letters, letters[n-2:]...), rest
			if voiced {
				letters[n].marks = voicing
			}
			continue
		}
		cluster := text[:positionLength(text)]
		text = text[len(cluster):]
		l := f.letterOf(cluster)
		if f&FoldRepeat != 0 && n > 0 {
			switch before := letters[n-1]; {
			case isKanjiRepeat(l.base) && isKanji(before.base):
				l = before
			case isKanaRepeat(l.base) && isKana(before.base):
				l.base = before.base
			}
		}
		letters = append(letters, l)
	}
	return letters
}

func (f Fold) letterOf(cluster string) letter {
	if decomposed := norm.NFD.String(cluster); utf8.RuneCountInString(decomposed) > 1 {
		cluster = decomposed
	}
	base, size := utf8.DecodeRuneInString(cluster)
	l := letter{base, cluster[size:]}
	if f.ignoresAccents(base) {
		l.marks = strings.TrimFunc(l.marks, isAccent)
	}
	// Voiced kana are composed from the full-width letter.
	if f&FoldWidth != 0 && 'ｦ' <= base && base <= 'ﾝ' {
		l.base, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(base)))
	}
	return l
}

func (f Fold) ignoresAccents(base rune) bool {
	return f&FoldAccent != 0 && unicode.In(base, unicode.Latin, unicode.Greek, unicode.Cyrillic)
}

func isKana(r rune) bool        { return 'ぁ' <= r && r <= 'ゖ' || 'ァ' <= r && r <= 'ヺ' }
func isKanaRepeat(r rune) bool  { return strings.ContainsRune("ゝゞヽヾ", r) }
func isKanjiRepeat(r rune) bool { return r == '々' || r == '〻' }
func isKanji(r rune) bool       { return r >= 0x3400 && unicode.Is(unicode.Han, r) }

// IsRepeat reports whether r is a sign that repeats the letter before it.
func IsRepeat(r rune) bool {
	return 0x3005 <= r && r <= 0x30FE && (isKanjiRepeat(r) || isKanaRepeat(r))
}

// Repeated returns the letter that a repeat sign after r stands for, unvoiced.
func Repeated(r rune) rune {
	if isKana(r) {
		r, _ = utf8.DecodeRuneInString(norm.NFD.String(string(r)))
	}
	return r
}

// longRepeats returns the ways to write the sign that repeats a word. The first
// is that of Aozora Bunko.
func longRepeats(voiced bool) []string {
	if voiced {
		return []string{"／″＼", "〴〵", "〲"}
	}
	return []string{"／＼", "〳〵", "〱"}
}

func cutLongRepeat(text string) (rest string, voiced, ok bool) {
	for _, voiced := range [...]bool{false, true} {
		for _, sign := range longRepeats(voiced) {
			if rest, ok := strings.CutPrefix(text, sign); ok {
				return rest, voiced, true
			}
		}
	}
	return text, false, false
}

// A shortcut is a cell that a text may have in place of those from up to to.
type shortcut struct {
	from, to int
	cell     int32
}

// appendFolded appends the cells of a text, and the shortcuts among them.
func (s *Speller) appendFolded(cells []int32, shortcuts []shortcut, text string) ([]int32, []shortcut) {
	f, start := s.rules.Fold, len(cells)
	letters := f.lettersOf(text)
	for i, l := range letters {
		// Whether a sign at the very beginning stands for this letter is left
		// to a guard, which can look at what precedes the match.
		repeats := f&FoldRepeat != 0 && (isKanji(l.base) && l.marks == "" || isKana(l.base) && (l.marks == "" || l.marks == voicing)) &&
			(start+i == 0 || i > 0 && s.alike(l.base).Has(letters[i-1].base))
		cells = append(cells, s.letterCell(l, repeats))
		if f&FoldAccent != 0 && i > 0 {
			for _, pair := range [...][2]rune{{'s', 'ß'}, {'S', 'ẞ'}} {
				if like := s.alike(pair[0]); like.Has(l.base) && like.Has(letters[i-1].base) {
					shortcuts = append(shortcuts, shortcut{start + i - 1, start + i + 1, s.letterCell(letter{base: pair[1]}, false)})
					break
				}
			}
		}
		for n := 2; f&FoldRepeat != 0 && 2*n <= i+1 && n <= 6; n++ {
			if voiced, ok := s.repeatsWord(letters[i+1-2*n:i+1-n], letters[i+1-n:i+1]); ok {
				shortcuts = append(shortcuts, shortcut{start + i + 1 - n, start + i + 1, s.longRepeatCell(voiced)})
			}
		}
	}
	return cells, shortcuts
}

func (s *Speller) repeatsWord(first, second []letter) (voiced, ok bool) {
	for i, l := range second {
		if l.base < 0x3000 || !s.alike(l.base).Has(first[i].base) || l.marks != first[i].marks && (i > 0 || l.marks != voicing) {
			return false, false
		}
	}
	return second[0].marks != first[0].marks, true
}

func (s *Speller) letterCell(l letter, repeats bool) int32 {
	name := string(l.base) + l.marks
	if l.base < ' ' {
		return s.appendText(nil, name)[0]
	}
	key := name
	if repeats {
		key = "\x00" + name
	}
	id, ok := s.byCluster[key]
	if ok {
		return id
	}
	cell := s.literalCell(name)
	if s.rules.Fold.ignoresAccents(l.base) && l.marks == "" && !s.rules.NoMarks {
		for n := 1; n < maxMarks; n++ {
			cell.Spellings = append(cell.Spellings, append(Spelling{s.alike(l.base)}, slices.Repeat([]Set{{{firstAccent, lastAccent}}}, n)...))
		}
	}
	if repeats {
		cell.Repeats = s.alike(l.base)
		switch {
		case isKanji(l.base):
			cell.Spellings = append(cell.Spellings, Spelling{SetOf('々', '〻')})
		case l.marks == "":
			cell.Spellings = append(cell.Spellings, Spelling{SetOf('ゝ', 'ヽ')})
		default:
			cell.Spellings = append(cell.Spellings, Spelling{SetOf('ゞ', 'ヾ')}, Spelling{SetOf('ゝ', 'ヽ'), SetOf(0x3099)})
		}
	}
	s.byCluster[key] = s.add(cell)
	return s.byCluster[key]
}

func (s *Speller) longRepeatCell(voiced bool) int32 {
	signs := longRepeats(voiced)
	id, ok := s.byCluster[signs[0]]
	if !ok {
		var cell Cell
		for _, sign := range signs {
			cell.Spellings = append(cell.Spellings, s.spell(sign))
		}
		id = s.add(cell)
		s.byCluster[signs[0]] = id
	}
	return id
}

// sequences returns cells with each choice of shortcuts that do not overlap.
func sequences(cells []int32, shortcuts []shortcut) [][]int32 {
	all := [][]int32{cells}
	// Taking them from the last keeps the places of the earlier ones right.
	limits := []int{len(cells)}
	for _, cut := range slices.Backward(shortcuts) {
		for i, n := 0, len(all); i < n && len(all) < maxSequences; i++ {
			if cut.to > limits[i] {
				continue
			}
			shorter := slices.Concat(all[i][:cut.from], []int32{cut.cell}, all[i][cut.to:])
			if !slices.ContainsFunc(all, func(other []int32) bool { return slices.Equal(other, shorter) }) {
				all, limits = append(all, shorter), append(limits, cut.from)
			}
		}
	}
	return all
}
