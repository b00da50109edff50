package markup

import (
	"bytes"
	"io"
	"sync"
	"unicode/utf8"
)

const (
	endOfText = "［＃本文終わり］"

	// maxLine is the size from which a line is handled in pieces.
	maxLine = 1 << 20
	// maxColophon is the most text that can follow "底本：" in a colophon.
	// Any more, and the line was a part of the work, which must not be lost.
	maxColophon = 128 << 10
)

// An aozoraBody gathers the reading text of the lines after the header.
type aozoraBody struct {
	out      []byte
	blanks   int  // empty lines, written only if text follows
	started  bool // there has been text
	midLine  bool // the last piece did not end its line
	colophon int  // where in out the colophon seems to begin, or -1
	ended    bool // endOfText has been seen
	inFirst  bool // in the colophon's entry on the first publication
	year     string
}

var outputs = sync.Pool{New: func() any { return new([]byte) }}

func readAozora(w io.Writer, in *decoder) ([]Field, error) {
	buf := outputs.Get().(*[]byte)
	b := aozoraBody{out: (*buf)[:0], colophon: -1}
	defer func() { *buf = b.out; outputs.Put(buf) }()

	text, err := in.next(0)
	header, text := splitHeader(text)
	meta := headerFields(header)
	for ; err == nil; text, err = in.next(len(text)) {
		text = b.addLines(text)
		if err := b.flush(w); err != nil {
			return nil, err
		}
	}
	if err != io.EOF {
		return nil, err
	}
	if len(text) > 0 || b.midLine {
		b.addLine(text)
	}
	return addField(meta, "year", b.year), b.flush(w)
}

// addLines takes the whole lines of text and returns the rest.
func (b *aozoraBody) addLines(text []byte) []byte {
	for !b.ended {
		end := bytes.IndexByte(text, '\n')
		if end < 0 {
			break
		}
		b.addLine(text[:end])
		text = text[end+1:]
	}
	if b.ended {
		return nil
	}
	if len(text) > maxLine {
		cut := safeCut(text)
		b.addBlanks()
		b.out, b.midLine = appendReading(b.out, text[:cut]), true
		return text[cut:]
	}
	return text
}

func (b *aozoraBody) addLine(line []byte) {
	if !b.midLine {
		switch {
		case len(line) == 0:
			b.blanks++
			return
		case hasPrefix(line, endOfText):
			b.ended, b.colophon = true, -1
			return
		case b.colophon < 0 && opensColophon(line, b.blanks):
			b.colophon = len(b.out)
		}
		if b.colophon >= 0 && b.year == "" {
			b.findYear(line)
		}
	}
	size, blanks, started := len(b.out), b.blanks, b.started
	b.addBlanks()
	start := len(b.out)
	b.out = appendReading(b.out, line)
	if len(b.out) == start && !b.midLine { // only notes, such as a page break
		b.out, b.blanks, b.started = b.out[:size], blanks, started
		return
	}
	b.out, b.midLine = append(b.out, '\n'), false
}

func (b *aozoraBody) addBlanks() {
	for i := 0; b.started && i < min(b.blanks, maxLine); i++ {
		b.out = append(b.out, '\n')
	}
	b.blanks, b.started = 0, true
}

// findYear looks in a line of the colophon for the year of first publication.
// It stands at the start of an indented line below "初出：".
func (b *aozoraBody) findYear(line []byte) {
	date := bytes.TrimLeft(line, "　 ")
	b.inFirst = hasPrefix(line, "初出：") || b.inFirst && len(date) < len(line)
	if rest := bytes.TrimLeft(date, "0123456789"); b.inFirst && len(date)-len(rest) == 4 {
		b.year = string(date[:4])
	}
}

// flush writes all that is known not to be the colophon.
func (b *aozoraBody) flush(w io.Writer) error {
	if b.colophon >= 0 && len(b.out)-b.colophon > maxColophon {
		b.colophon = -1
	}
	n := len(b.out)
	if b.colophon >= 0 {
		n, b.colophon = b.colophon, 0
	}
	if n == 0 {
		return nil
	}
	_, err := w.Write(b.out[:n])
	b.out = append(b.out[:0], b.out[n:]...)
	return err
}

// opensColophon judges a line that follows the given number of empty ones.
func opensColophon(line []byte, blanks int) bool {
	if hasPrefix(line, "底本：") || hasPrefix(line, "底本:") {
		return true
	}
	// A work first published by Aozora Bunko has no source edition.
	return blanks >= 2 && (hasPrefix(line, "底本・初出：") || hasPrefix(line, "翻訳の底本：") ||
		hasPrefix(line, "初出：") || hasPrefix(line, "入力：")) || hasPrefix(line, "青空文庫作成ファイル：")
}

// safeCut returns a place near the end of an overlong line that is in no
// character and, if the brackets near it are balanced, in no notation.
func safeCut(line []byte) int {
	from := len(line) - 16<<10
	for i := 0; i < utf8.UTFMax && !utf8.RuneStart(line[from]); i++ {
		from++
	}
	depth, cut := 0, from
	for i, r := range string(line[from : len(line)-utf8.UTFMax]) {
		if depth == 0 && r != '［' && r != utf8.RuneError {
			cut = from + i
		}
		switch r {
		case '《', '［', '〔':
			depth++
		case '》', '］', '〕':
			depth = max(depth-1, 0)
		}
	}
	return cut
}
