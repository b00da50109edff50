package index

import (
	"context"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/source"
)

// A docKey is a text as read in one encoding.
type docKey struct {
	id       areas.TextID
	encoding *charset.Encoding
}

// A doc is a text with one of the files that have it.
type doc struct {
	docKey
	file *areas.File
}

// docOf returns a file's text, unless it is of a kind that is never indexed.
func docOf(f *areas.File) (doc, bool) {
	id, stored := f.TextID()
	if !stored || id.Size == 0 || f.Err() != nil {
		return doc{}, false
	}
	guess, known := f.Encoding()
	return doc{docKey{id, guess.Encoding}, f}, known && !guess.Binary
}

func (k docKey) blocks() int { return int((k.id.Size + BlockSize - 1) / BlockSize) }

func sizeOf(docs []doc) (size int64) {
	for _, d := range docs {
		size += d.id.Size
	}
	return size
}

// A start tells where the first character of a block begins: in the low three
// bits how many bytes before the block, and above them in which shift.
type start byte

// A block is one row, with its place.
type block struct {
	row
	number int // within its text
	start  start
}

// eachBlock reads the texts on all cores, and calls use for each block in order.
func eachBlock(ctx context.Context, docs []doc, strings *stringTable, use func(d *doc, b *block) error) error {
	texts := make([]source.Text, len(docs))
	for i, d := range docs {
		texts[i] = source.Text{Name: d.file.String(), Size: d.id.Size, Encoding: d.encoding,
			Open: func() (source.Reader, error) { return d.file.Open(ctx) }}
	}
	return source.Run(ctx, texts, source.Job[[]block]{
		Ahead:  32 * overlap,
		Tuning: source.Tuning{ChunkSize: 16 * BlockSize},
		NewWorker: func() func(*source.Chunk, *[]block) error {
			var runes []rune
			return func(c *source.Chunk, blocks *[]block) error {
				*blocks, runes = strings.appendBlocks((*blocks)[:0], c, runes)
				return nil
			}
		},
		Merge: func(c *source.Chunk, blocks *[]block) error {
			for i := range *blocks {
				if err := use(&docs[c.Text], &(*blocks)[i]); err != nil {
					return err
				}
			}
			return nil
		},
	})
}

func (t *stringTable) appendBlocks(blocks []block, c *source.Chunk, runes []rune) ([]block, []rune) {
	at, shift := c.From, c.FromShift
	// A chunk begins a few bytes before its first block, or after a byte-order mark.
	for number := int((c.Offset + int64(at) + 8) / BlockSize); ; number++ {
		nominal := int(int64(number)*BlockSize - c.Offset)
		end, endShift := c.To, c.ToShift
		last := nominal+BlockSize >= c.To
		if !last {
			end, endShift = c.Encoding.Sync(c.Bytes[at:], shift, nominal+BlockSize-at)
			end += at
		}
		blocks = append(blocks, block{number: number, start: start(shift)<<3 | start(max(nominal-at, 0))})
		runes = appendRunes(runes[:0], c.Encoding, c.Bytes[at:], shift, end-at)
		t.fill(&blocks[len(blocks)-1].row, runes)
		if at, shift = end, endShift; last {
			return blocks, runes
		}
	}
}

// appendRunes decodes the first size bytes of text, and the overlap after them.
func appendRunes(runes []rune, enc *charset.Encoding, text []byte, shift charset.Shift, size int) []rune {
	for at, beyond := 0, 0; at < len(text) && beyond < overlap; {
		c := enc.Decode(text[at:], shift)
		if c.Rune != charset.ShiftCode {
			if runes = append(runes, c.Rune); c.Mark != 0 {
				runes = append(runes, c.Mark)
			}
			if at >= size {
				beyond++
			}
		}
		at, shift = at+c.Size, c.Shift
	}
	return runes
}

func (t *stringTable) fill(r *row, runes []rune) {
	a, b := charset.Invalid, charset.Invalid
	var ca, cb class
	for _, c := range runes {
		cc := classOf(c)
		if c != charset.Invalid {
			if r.set(singleEntry(c)); b != charset.Invalid {
				r.set(pairEntry(b, c, cb, cc))
			}
			if mayBeString(ca, cb, cc) {
				if e, ok := t.find(stringKey(a, b, c)); ok {
					r.set(e)
				}
			}
		}
		a, b, ca, cb = b, c, cb, cc
	}
}
