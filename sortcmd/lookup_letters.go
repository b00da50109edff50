package sortcmd

import "sigma/internal/source"

// chunkLetters is a chunk in canonical spelling, cut into letters.
type chunkLetters struct {
	text     []byte
	starts   []int // where each letter begins in text, and then the end of text
	from, to int   // the letters that begin in the chunk's own share
	decoded  []byte
}

// read includes the bytes before the share, which tell whether it starts with
// a combining mark or inside CRLF.
func (l *chunkLetters) read(c *source.Chunk) {
	l.decoded, _ = appendDecoded(l.decoded[:0], c.Bytes[:c.From], c.Encoding, c.Shift)
	from := len(l.decoded)
	l.decoded, _ = appendDecoded(l.decoded, c.Bytes[c.From:c.To], c.Encoding, c.FromShift)
	to := len(l.decoded)
	l.decoded, _ = appendDecoded(l.decoded, c.Bytes[c.To:], c.Encoding, c.ToShift)

	l.text, l.starts, l.from, l.to = l.text[:0], l.starts[:0], 0, 0
	for at := 0; at < len(l.decoded); {
		l.starts = append(l.starts, len(l.text))
		if at < from {
			l.from++
		}
		if at < to {
			l.to++
		}
		end := letterEnd(l.decoded, at)
		l.text, at = appendCanonical(l.text, l.decoded[at:end]), end
	}
	l.starts = append(l.starts, len(l.text))
}
