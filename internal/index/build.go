package index

import (
	"context"
	"math/bits"

	"sigma/areas"
)

// A builder turns rows into segments: it slices the table by entry.
type builder struct {
	slabs  []*[slabRows]row
	rows   int
	pieces []piece
	starts []byte // of the last piece
}

const slabRows = 64

// build writes the segments for some texts.
func (b *builder) build(ctx context.Context, change *areas.ShelfChange, docs []doc, strings *stringTable) (built []*segment, err error) {
	flush := func() error {
		b.endPiece()
		s := newSegment(newNumber(), head{pieces: b.pieces})
		err := s.write(change, groupCount, func(g int, into *group) error {
			b.slice(g, into)
			return ctx.Err()
		})
		built, b.rows, b.pieces = append(built, s), 0, nil
		return err
	}
	err = eachBlock(ctx, docs, strings, func(d *doc, next *block) error {
		if next.number == 0 || b.rows == 0 {
			b.endPiece()
			b.pieces = append(b.pieces, piece{docKey: d.docKey, first: next.number})
		}
		if b.rows == len(b.slabs)*slabRows {
			b.slabs = append(b.slabs, new([slabRows]row))
		}
		b.slabs[b.rows/slabRows][b.rows%slabRows], b.starts = next.row, append(b.starts, byte(next.start))
		if b.rows++; b.rows == builtBlocks {
			return flush()
		}
		return nil
	})
	if err == nil && b.rows > 0 {
		err = flush()
	}
	return built, err
}

func (b *builder) endPiece() {
	if len(b.starts) > 0 {
		b.pieces[len(b.pieces)-1].starts, b.starts = string(b.starts), b.starts[:0]
	}
}

// slice gathers the lists of one group from the rows.
func (b *builder) slice(g int, into *group) {
	const words = groupSize / 64
	var gathered [slabRows][words]uint64
	for first := 0; first < b.rows; first += slabRows {
		// Copying first lets the cache misses of a slab overlap.
		slab, n := b.slabs[first/slabRows], min(slabRows, b.rows-first)
		for i := range n {
			gathered[i] = [words]uint64(slab[i][g*words:])
		}
		for i := range n {
			for w, word := range &gathered[i] {
				for ; word != 0; word &= word - 1 {
					l := &into[(w*64+bits.TrailingZeros64(word))%groupSize]
					*l = append(*l, uint16(first+i))
				}
			}
		}
	}
}
