package pattern

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A Spelling is a run of characters, each from its set.
type Spelling []Set

// A Cell is one position of a pattern: a letter with its marks, or one
// character of a picture, in every spelling that a text may have for it.
type Cell struct {
	Spellings []Spelling
	Picture   bool
	LineEnd   bool // LF, CRLF and CR are spellings too
	// Repeats is set if a repeat sign is among the spellings: it holds the
	// letters after which the sign stands for this cell.
	Repeats Set
}

// Rules say which spellings match a pattern.
type Rules struct {
	Fold    Fold
	Exact   bool // only the characters as written
	NoMarks bool // the text cannot hold combining marks, which saves work
	InLines bool // no match may hold a line end
}

// A Speller turns patterns into cells. Equal positions get the same number,
// so that patterns can share their beginnings.
type Speller struct {
	Cells []Cell

	rules     Rules
	byRune    map[rune]int32
	byCluster map[string]int32
	byClass   map[string]int32
	likes     map[rune]Set
	scratch   []int32
}

// NewSpeller returns a Speller with no cells.
func NewSpeller(rules Rules) *Speller {
	return &Speller{rules: rules, byRune: map[rune]int32{}, byCluster: map[string]int32{}, byClass: map[string]int32{}, likes: map[rune]Set{}}
}

// Spell calls use with each sequence of cell numbers that spells p. There is
// one, except under folding. A sequence is valid during the call.
func (s *Speller) Spell(p Pattern, use func(cells []int32)) {
	dst := s.scratch[:0]
	var shortcuts []shortcut
	for _, part := range p {
		if part.Class == nil {
			if s.rules.Fold == 0 {
				dst = s.appendText(dst, part.Text)
			} else {
				dst, shortcuts = s.appendFolded(dst, shortcuts, part.Text)
			}
			continue
		}
		id, ok := s.byClass[part.Class.Name]
		if !ok {
			id = s.add(s.classCell(part.Class))
			s.byClass[part.Class.Name] = id
		}
		for range part.Count {
			dst = append(dst, id)
		}
	}
	if s.scratch = dst; shortcuts == nil {
		use(dst)
		return
	}
	for _, cells := range sequences(dst, shortcuts) {
		use(cells)
	}
}

// positionLength returns the size of the first letter, or CRLF, of a text.
func positionLength(text string) int {
	if strings.HasPrefix(text, "\r\n") {
		return 2
	}
	return clusterLength(text)
}

func (s *Speller) appendText(dst []int32, text string) []int32 {
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		n := positionLength(text)
		var id int32
		var ok bool
		if n == size {
			if id, ok = s.byRune[r]; !ok {
				id = s.add(s.literalCell(text[:n]))
				s.byRune[r] = id
			}
		} else if id, ok = s.byCluster[text[:n]]; !ok {
			id = s.add(s.literalCell(text[:n]))
			s.byCluster[text[:n]] = id
		}
		dst, text = append(dst, id), text[n:]
	}
	return dst
}

func (s *Speller) add(c Cell) int32 {
	s.Cells = append(s.Cells, c)
	return int32(len(s.Cells) - 1)
}

func (s *Speller) literalCell(cluster string) Cell {
	switch {
	case s.rules.InLines && (cluster[0] == '\n' || cluster[0] == '\r'):
		return Cell{}
	case cluster == "\n":
		return Cell{LineEnd: true}
	case s.rules.Exact || cluster[0] == '\r':
		return Cell{Spellings: []Spelling{s.spell(cluster)}}
	}
	var cell Cell
	for _, written := range equivalents(cluster) {
		cell.Spellings = append(cell.Spellings, s.spell(written))
	}
	return cell
}

func (s *Speller) spell(text string) Spelling {
	var spelling Spelling
	for _, r := range text {
		spelling = append(spelling, s.alike(r))
	}
	return spelling
}

// alike returns the characters that match r.
func (s *Speller) alike(r rune) Set {
	if s.rules.Exact {
		return Set{{r, r}}
	}
	set, ok := s.likes[r]
	if !ok {
		set = s.rules.Fold.alike(r)
		s.likes[r] = set
	}
	return set
}

// Members returns the characters that a class stands for under the rules.
func (rules Rules) Members(c *Class) Set {
	set := c.Set
	if set.Has('\n') {
		set = set.Union(SetOf('\r'))
	}
	if !rules.Exact {
		set = rules.Fold.widen(set)
	}
	if c.Negated {
		set = set.Complement()
	}
	return set
}

func (s *Speller) classCell(c *Class) Cell {
	set := s.rules.Members(c)
	cell := Cell{Picture: true, LineEnd: set.Has('\n') && !s.rules.InLines}
	if cell.LineEnd || s.rules.InLines {
		set = set.Without(SetOf('\n', '\r'))
	}
	halfWidth := s.rules.Fold&FoldWidth != 0
	if s.rules.Exact || s.rules.NoMarks && !halfWidth {
		cell.Spellings = []Spelling{{set}}
		return cell
	}
	marks := Marks()
	if halfWidth {
		marks = marks.Union(SetOf('ﾞ', 'ﾟ'))
	}
	set = set.Without(marks)
	cell.Spellings = []Spelling{{set}}
	open, apart := openLetters(set)
	if halfWidth {
		open = open.Without(FoldWidth.widen(set.Without(open)))
	}
	if len(open) > 0 {
		for n := 1; n <= maxMarks; n++ {
			cell.Spellings = append(cell.Spellings, append(Spelling{open}, slices.Repeat([]Set{marks}, n)...))
		}
	}
	for _, r := range apart {
		for _, written := range equivalents(string(r))[1:] {
			cell.Spellings = append(cell.Spellings, s.spell(written))
		}
	}
	return cell
}
