package pattern

import (
	"slices"
	"unicode/utf8"

	"sigma/charset"
)

// A Spelling is a run of characters, each from its set.
type Spelling []Set

// A Cell is one position of a pattern: a letter with its marks, or one
// character of a picture, in every spelling that a text may have for it.
type Cell struct {
	Spellings []Spelling
	LineEnd   bool // LF, CRLF and CR are spellings too
}

// Rules say which spellings match a pattern.
type Rules struct {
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
}

// NewSpeller returns a Speller with no cells.
func NewSpeller(rules Rules) *Speller {
	return &Speller{rules: rules, byRune: map[rune]int32{}, byCluster: map[string]int32{}, byClass: map[string]int32{}}
}

// Append appends the numbers of p's cells to dst.
func (s *Speller) Append(dst []int32, p Pattern) []int32 {
	for _, part := range p {
		if part.Class == nil {
			dst = s.appendText(dst, part.Text)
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
	return dst
}

func (s *Speller) appendText(dst []int32, text string) []int32 {
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		n := clusterLength(text)
		if r == '\r' && len(text) > 1 && text[1] == '\n' {
			n = 2
		}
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
		set := Set{{r, r}}
		if twin := charset.Twin(r); twin != 0 && !s.rules.Exact {
			set = SetOf(r, twin)
		}
		spelling = append(spelling, set)
	}
	return spelling
}

// Members returns the characters that a class stands for under the rules.
func (rules Rules) Members(c *Class) Set {
	set := c.Set
	if set.Has('\n') {
		set = set.Union(SetOf('\r'))
	}
	if !rules.Exact {
		var twins []rune
		for _, r := range "〜～−－‖∥—―¢￠£￡¬￢" {
			if set.Has(r) {
				twins = append(twins, charset.Twin(r))
			}
		}
		set = set.Union(SetOf(twins...))
	}
	if c.Negated {
		set = set.Complement()
	}
	return set
}

func (s *Speller) classCell(c *Class) Cell {
	set := s.rules.Members(c)
	cell := Cell{LineEnd: set.Has('\n') && !s.rules.InLines}
	if cell.LineEnd || s.rules.InLines {
		set = set.Without(SetOf('\n', '\r'))
	}
	if s.rules.Exact || s.rules.NoMarks {
		cell.Spellings = []Spelling{{set}}
		return cell
	}
	set = set.Without(Marks())
	cell.Spellings = []Spelling{{set}}
	open, apart := openLetters(set)
	if len(open) > 0 {
		for n := 1; n <= maxMarks; n++ {
			cell.Spellings = append(cell.Spellings, append(Spelling{open}, slices.Repeat([]Set{Marks()}, n)...))
		}
	}
	for _, r := range apart {
		for _, written := range equivalents(string(r))[1:] {
			cell.Spellings = append(cell.Spellings, s.spell(written))
		}
	}
	return cell
}
