package markup

import (
	"bytes"
	"io"
	"unicode"
	"unicode/utf8"

	"sigma/charset"
)

const (
	glanceSize = 1 << 10  // enough for most files to show their kind
	windowSize = 64 << 10 // room for a DTD or a colophon
)

// Detect tells the markup of a file from its beginning and, if need be, its
// end. Plain text, tables and XML other than TEI are None.
func Detect(r io.ReaderAt, size int64, enc *charset.Encoding) (Kind, error) {
	raw, err := readAt(r, 0, min(size, glanceSize))
	if err != nil {
		return None, err
	}
	enc, bom := byteOrder(raw, enc)
	head := decode(raw[bom:], enc)
	if hasPrefix(bytes.TrimSpace(head), "<") {
		if raw, err = readAt(r, int64(bom), min(size-int64(bom), windowSize)); err != nil {
			return None, err
		}
		if isTEIRoot(rootName(decode(raw, enc))) {
			return TEI, nil
		}
		return None, nil
	}
	if bytes.Contains(head, []byte("---\n【"+legendTitle)) {
		return Aozora, nil
	}
	if enc == charset.Windows1252 {
		return None, nil
	}
	return detectWithoutLegend(r, size, enc, bom)
}

func detectWithoutLegend(r io.ReaderAt, size int64, enc *charset.Encoding, bom int) (Kind, error) {
	const sample = 16 << 10
	raw, err := readAt(r, int64(bom), min(size-int64(bom), sample))
	if err != nil {
		return None, err
	}
	head := decode(raw, enc)
	tail := head
	if size-int64(bom) > sample {
		from := (size - sample) &^ 1 // on a boundary of UTF-16
		if raw, err = readAt(r, from, size-from); err != nil {
			return None, err
		}
		tail = decode(raw, enc)
	}
	has := func(text []byte, s string) bool { return bytes.Contains(text, []byte(s)) }
	source := has(tail, "\n底本：") || has(tail, "\n底本:")
	if has(tail, "\n"+endOfText) || has(tail, "\n青空文庫作成ファイル") || source && has(tail, "\n入力：") {
		return Aozora, nil
	}
	// A table or a letter may quote the notation, but has no title block.
	if header, _ := splitHeader(head); len(header) > 0 && (source || has(head, noteOpen) || hasRuby(head)) {
		return Aozora, nil
	}
	return None, nil
}

// hasRuby looks for kana in 《》 after a kanji. Chinese puts titles in 《》.
func hasRuby(text []byte) bool {
	for {
		before, after, found := bytes.Cut(text, []byte("《"))
		if !found {
			return false
		}
		base, _ := utf8.DecodeLastRune(before)
		text = bytes.TrimLeftFunc(after, func(r rune) bool { return 'ぁ' <= r && r <= 'ヾ' })
		if unicode.Is(unicode.Han, base) && len(text) < len(after) && hasPrefix(text, "》") {
			return true
		}
	}
}

// rootName returns the local name of the root element, or of the document
// type. It is lenient, so that damaged TEI is reported and not taken for text.
func rootName(text []byte) string {
	for {
		text = bytes.TrimSpace(text)
		switch {
		case hasPrefix(text, "<?"):
			_, text, _ = bytes.Cut(text, []byte("?>"))
		case hasPrefix(text, "<!--"):
			_, text, _ = bytes.Cut(text, []byte("-->"))
		case hasPrefix(text, "<"):
			text = bytes.TrimSpace(bytes.TrimPrefix(text[1:], []byte("!DOCTYPE")))
			if end := bytes.IndexAny(text, " \t\n/>["); end >= 0 {
				text = text[:end]
			}
			return string(text[bytes.IndexByte(text, ':')+1:])
		default:
			return ""
		}
	}
}

func isTEIRoot(name string) bool {
	return name == "TEI" || name == "TEI.2" || name == "teiCorpus" || name == "teiCorpus.2"
}

func readAt(r io.ReaderAt, from, size int64) ([]byte, error) {
	buf := make([]byte, max(size, 0))
	n, err := r.ReadAt(buf, from)
	if err == io.EOF {
		err = nil
	}
	return buf[:n], err
}

// decode returns a sample as UTF-8 with LF line ends.
func decode(raw []byte, enc *charset.Encoding) []byte {
	text, _, _ := enc.AppendUTF8(make([]byte, 0, len(raw)*3/2+8), raw, 0)
	out := text[:0]
	for {
		line, rest, found := bytes.Cut(text, []byte("\r"))
		if out = append(out, line...); !found {
			return out
		}
		if text = rest; !hasPrefix(rest, "\n") {
			out = append(out, '\n')
		}
	}
}
