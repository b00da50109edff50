package sortcmd

import (
	"slices"

	"sigma/internal/source"
)

// chunkLetters is a chunk in canonical spelling, cut into letters.
type chunkLetters struct {
	text     []byte
	starts   []int // where each letter begins in text, and then the end of text
	from, to int   // the letters that begin in the chunk's own share
	invalid  int   // the offset in the share of its first invalid byte, or -1
	decoded  []byte
}

// read includes the bytes before the share, which tell whether it starts with
// a combining mark or inside CRLF.
func (l *chunkLetters) read(c *source.Chunk) {
	l.decoded, _ = appendDecoded(l.decoded[:0], c.Bytes[:c.From], c.Encoding, c.Shift)
	from := len(l.decoded)
	l.decoded, l.invalid = appendDecoded(l.decoded, c.Bytes[c.From:c.To], c.Encoding, c.FromShift)
	to := len(l.decoded)
	l.decoded, _ = appendDecoded(l.decoded, c.Bytes[c.To:], c.Encoding, c.ToShift)

	l.text, l.starts = l.text[:0], l.starts[:0]
	at := l.addLetters(0, from)
	l.from = len(l.starts)
	at = l.addLetters(at, to)
	l.to = len(l.starts)
	l.addLetters(at, len(l.decoded))
	l.starts = append(l.starts, len(l.text))
}

// addLetters takes the letters of decoded that begin from at to before limit,
// and returns where the last one ends.
func (l *chunkLetters) addLetters(at, limit int) int {
	for at < limit {
		end := wholeLetters(l.decoded, at, settledSpan(l.decoded[:limit], at))
		l.addSettled(l.decoded[at:end])
		if end == limit {
			return end
		}
		at = letterEnd(l.decoded, end)
		l.starts = append(l.starts, len(l.text))
		l.text = appendCanonical(l.text, l.decoded[end:at])
	}
	return at
}

// addSettled takes text in which each character is a canonical letter.
func (l *chunkLetters) addSettled(text []byte) {
	n, base := len(l.starts), len(l.text)
	starts := slices.Grow(l.starts, len(text))[:n+len(text)]
	for i, b := range text {
		starts[n] = base + i
		if b&0xC0 != 0x80 {
			n++
		}
	}
	l.starts, l.text = starts[:n], append(l.text, text...)
}
