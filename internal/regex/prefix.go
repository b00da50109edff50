package regex

import (
	"bytes"
	re2 "regexp/syntax"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/internal/pattern"
)

// literalPrefix returns the bytes with which every match in UTF-8 begins. It ends
// at the first character that has a second spelling. A program with assertions
// has none, since a jump would lose the context.
func (p *program) literalPrefix() (prefix []byte) {
	for pc := uint32(p.Start); p.asserts == 0; pc = p.Inst[pc].Out {
		if op := p.Inst[pc].Op; op == re2.InstNop || op == re2.InstCapture {
			continue
		}
		if p.sets[pc].Size() != 1 {
			break
		}
		r := p.sets[pc][0][0]
		if r == '\r' || r == '\n' || !utf8.ValidRune(r) || pattern.FoldWidth.IsMark(r) || !norm.NFD.IsNormalString(string(r)) {
			break
		}
		prefix = utf8.AppendRune(prefix, r)
	}
	return prefix
}

// jump moves c to the next place where the prefix stands, or to the end of text.
// It is for UTF-8 only, where equal bytes are equal characters.
func (m *Matcher) jump(text []byte, c *cursor) {
	// Lead bytes are common, so look for the last byte and then at what precedes.
	prefix := m.re.prefix
	last := len(prefix) - 1
	for at, misses := c.at+last, 0; at < len(text); at, misses = at+1, misses+1 {
		if misses > 4+(at-c.at)/16 {
			if i := bytes.Index(text[at-last:], prefix); i >= 0 {
				c.at = at - last + i
				return
			}
			break
		}
		i := bytes.IndexByte(text[at:], prefix[last])
		if i < 0 {
			break
		}
		if at += i; bytes.HasPrefix(text[at-last:], prefix) {
			c.at = at - last
			return
		}
	}
	c.at = len(text)
}
