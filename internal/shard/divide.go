package shard

import (
	"context"
	"fmt"
	"math/bits"
	"sort"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/source"
)

// A Piece is a text, or a stretch of whole records in it.
type Piece struct {
	source.Text
	File int  // the index of the text
	Cut  bool // it may be less than the whole
	// Rival is another encoding that fits a text which was cut. An engine cannot
	// tell, since it is given the encoding.
	Rival *charset.Encoding
}

// A cut is where one shard ends and the next begins: before a file, or at a
// delimiter in it. Both shards read the delimiter, which belongs to no record.
type cut struct {
	file      int
	delimiter records.Stretch // zero before the file
	guess     charset.Guess
}

type divider struct {
	ctx     context.Context
	texts   []source.Text
	starts  []int64 // of the texts laid end to end, and then their total size
	n       int
	widener *records.Widener
}

// Divide returns a shard's share of the texts, which must have sizes. With no
// widener they are kept whole. A cut depends only on the sizes and on the bytes
// near it, so neighbours agree on it without meeting.
func Divide(ctx context.Context, texts []source.Text, p Place, widener *records.Widener) ([]Piece, error) {
	d := divider{ctx: ctx, texts: texts, starts: make([]int64, len(texts)+1), n: p.N, widener: widener}
	for i, text := range texts {
		d.starts[i+1] = d.starts[i] + text.Size
	}
	from, err := d.cut(p.I - 1)
	if err != nil {
		return nil, err
	}
	to, err := d.cut(p.I)
	if err != nil || from == to {
		return nil, err
	}
	var pieces []Piece
	for file := from.file; file < to.file || file == to.file && to.delimiter.End > 0; file++ {
		piece := Piece{Text: texts[file], File: file}
		if file == to.file {
			piece.Size, piece.Rival = to.delimiter.End, to.guess.Rival
			piece.Cut, piece.Encoding, piece.SkipBinary = true, to.guess.Encoding, false
		}
		if file == from.file && from.delimiter.End > 0 {
			piece.Start, piece.Shift, piece.Rival = from.delimiter.Start, from.delimiter.Shift, nil
			piece.Cut, piece.Encoding, piece.SkipBinary = true, from.guess.Encoding, false
		}
		pieces = append(pieces, piece)
	}
	return pieces, nil
}

// target is where cut k would lie if every byte began a record.
func (d *divider) target(k int) int64 {
	high, low := bits.Mul64(uint64(d.starts[len(d.texts)]), uint64(k))
	at, _ := bits.Div64(high, low, uint64(d.n))
	return int64(at)
}

// cut returns the end of shard k.
func (d *divider) cut(k int) (cut, error) {
	at := d.target(k)
	file := sort.Search(len(d.texts), func(i int) bool { return d.starts[i+1] > at })
	switch {
	case k == 0:
		return cut{}, nil
	case file == len(d.texts) || at == d.starts[file]:
		return cut{file: file}, nil
	case d.widener == nil:
		return d.nearestEdge(file, at), nil
	}
	c, err := d.cutInside(file, k)
	if err != nil {
		return c, fmt.Errorf("%s: %w", d.texts[file].Name, err)
	}
	return c, nil
}

func (d *divider) nearestEdge(file int, at int64) cut {
	if at-d.starts[file] > d.starts[file+1]-at {
		file++
	}
	return cut{file: file}
}

// cutInside looks no further than the next target, and failing that takes the
// next cut, so that cuts never cross.
func (d *divider) cutInside(file, k int) (cut, error) {
	text, start := d.texts[file], d.starts[file]
	r, err := text.Open()
	if err != nil {
		return cut{}, err
	}
	defer r.Close()
	guess := charset.Guess{Encoding: text.Encoding}
	if text.Encoding == nil || text.SkipBinary {
		found, err := charset.DetectReader(r, 0, text.Size)
		if err != nil {
			return cut{}, err
		}
		if found.Binary && text.SkipBinary { // whoever gets it decides whether to skip it
			return d.nearestEdge(file, d.target(k)), nil
		}
		if text.Encoding == nil {
			guess = found
		}
	}
	for ; d.target(k)-start < text.Size; k++ {
		if err := d.ctx.Err(); err != nil {
			return cut{}, err
		}
		delimiter, err := d.widener.DelimiterIn(r, guess.Encoding, d.target(k)-start, min(d.target(k+1)-start, text.Size))
		if err != nil || delimiter.End > 0 {
			return cut{file, delimiter, guess}, err
		}
	}
	return cut{file: file + 1}, nil
}
