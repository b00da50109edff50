package markup

import (
	"bufio"
	"bytes"
	"unicode/utf8"
)

// A layout is what an element's tags do to the text around them.
type layout uint8

const (
	inline layout = iota // nothing
	block                // they end the line
	gap                  // they part words
	joint                // they join words, over any white space
	hidden               // the content is not a part of the text
)

func layoutOf(name string) layout {
	switch name {
	case "l", "p", "head", "speaker", "stage", "ab", "sp", "lg", "u",
		"text", "front", "body", "back", "group", "floatingText",
		"div", "div0", "div1", "div2", "div3", "div4", "div5", "div6", "div7",
		"list", "item", "table", "row", "castList", "castGroup", "castItem", "set",
		"titlePage", "titlePart", "docTitle", "docAuthor", "docImprint", "docEdition", "byline",
		"opener", "closer", "dateline", "salute", "signed", "trailer", "epigraph", "argument", "entry":
		return block
	case "lb", "cb", "cell", "note", "label", "roleDesc", "space", "figDesc":
		return gap
	case "rt", "rp", "fw":
		return hidden
	}
	return inline
}

// holdsOnlyElements reports whether white space in an element is mere indentation.
func holdsOnlyElements(name string) bool {
	return name == "choice" || name == "app" || name == "subst" || name == "ruby"
}

// A lineWriter writes lines with single blanks between their words.
type lineWriter struct {
	w      *bufio.Writer
	last   rune // of the line, or 0 at its start
	space  bool // words are parted here
	blank  bool // by a blank on one line of the source
	joined bool // the word goes on, whatever white space comes
	err    error
}

func (l *lineWriter) text(text []byte) {
	for len(text) > 0 {
		word := bytes.TrimLeft(text, " \t\n\r")
		if white := text[:len(text)-len(word)]; len(white) > 0 {
			l.space, l.blank = true, bytes.IndexByte(white, '\n') < 0
		}
		if len(word) == 0 {
			return
		}
		end := 0
		for end < len(word) && word[end] > ' ' {
			end++
		}
		end = max(end, 1)
		word, text = word[:end], word[end:]
		// Japanese and Chinese lines are broken in the middle of words.
		first, _ := utf8.DecodeRune(word)
		if l.space && !l.joined && l.last != 0 && (l.blank || !isUnspaced(l.last) || !isUnspaced(first)) {
			l.w.WriteByte(' ') // an error comes back from the next Write
		}
		_, l.err = l.w.Write(word)
		l.last, _ = utf8.DecodeLastRune(word)
		l.space, l.blank, l.joined = false, false, false
	}
}

func (l *lineWriter) endLine() {
	if l.last != 0 {
		l.err = l.w.WriteByte('\n')
	}
	l.last = 0
}

// isUnspaced reports whether r is of a script that has no blanks between words.
func isUnspaced(r rune) bool {
	return 0x2E80 <= r && r <= 0x9FFF || 0xF900 <= r && r <= 0xFAFF || 0xFF00 <= r && r <= 0xFF9F || 0x20000 <= r && r <= 0x3FFFF
}
