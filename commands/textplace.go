package commands

import (
	"fmt"
	"io"
	"unicode"

	"sigma/charset"
)

// A textPlace is a character of a text, and where an editor would show it.
type textPlace struct {
	char, before rune
	line, column int
	offset       int64
}

func (p *textPlace) String() string {
	return fmt.Sprintf("line %d, column %d (offset %d)", p.line, p.column, p.offset)
}

// spelling is the character, after its letter if it is a combining mark.
func (p *textPlace) spelling() string {
	if unicode.IsMark(p.char) && unicode.IsGraphic(p.before) {
		return string([]rune{p.before, p.char})
	}
	return string(p.char)
}

// letter is the spelling with its code points, for a message.
func (p *textPlace) letter() string {
	switch runes := []rune(p.spelling()); {
	case len(runes) == 2:
		return fmt.Sprintf("%s (%U %U)", string(runes), p.before, p.char)
	case unicode.IsGraphic(p.char):
		return fmt.Sprintf("%c (%[1]U)", p.char)
	}
	return fmt.Sprintf("%U", p.char)
}

func (p *textPlace) advance(r rune) {
	p.before, p.char = p.char, r
	if p.before == '\n' || p.before == '\r' && r != '\n' {
		p.line, p.column = p.line+1, 0
	}
	if r < 0x300 || p.column == 0 || !unicode.IsMark(r) {
		p.column++
	}
}

// eachCharacter visits the valid characters of an input until visit returns false.
func (c *call) eachCharacter(in *input, visit func(*textPlace) bool) error {
	text, err := c.openText(in)
	if err != nil {
		return err
	}
	defer text.Close()
	const longestUnit = 8
	buf := make([]byte, 32<<10)
	place := textPlace{line: 1, offset: text.offset}
	var shift charset.Shift
	for held, atEnd := 0, false; !atEnd; {
		n, err := text.Read(buf[held:])
		if atEnd = err == io.EOF; err != nil && !atEnd {
			return err
		}
		rest := buf[:held+n]
		for len(rest) >= longestUnit || atEnd && len(rest) > 0 {
			unit := text.encoding.Decode(rest, shift)
			if unit.Rune >= 0 {
				if place.advance(unit.Rune); !visit(&place) {
					return nil
				}
			}
			if unit.Mark != 0 {
				if place.advance(unit.Mark); !visit(&place) {
					return nil
				}
			}
			rest, shift = rest[unit.Size:], unit.Shift
			place.offset += int64(unit.Size)
		}
		held = copy(buf, rest)
	}
	return nil
}
