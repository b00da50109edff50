package layout

import (
	"slices"
	"strings"

	"sigma/charset"
)

// A State says how far the cuts of a record can be trusted.
type State uint8

// The states, from good to bad.
const (
	Sound    State = iota
	Doubtful       // it could have been cut in another way
	Broken         // it does not fit the layout
)

// A Record is one record of a Batch.
type Record struct {
	// Bytes[Start:End] is all of it, with the delimiters and skipped parts of a
	// Spec, but without a -d delimiter or the line end of a row.
	Start, End int
	Shift      charset.Shift // at Start
	State      State

	pieced bool  // something visible in it is not one stretch of Bytes
	detail int32 // 1 + its index in Batch.details, or 0
}

// A Problem is why a record is not sound.
type Problem struct {
	Offset int64 // in the text
	Cause  string
}

// A Batch is some successive records of one text. It is valid until Merge returns.
type Batch struct {
	Text int // the index of the text
	// Encoding is UTF-8 for as long as the text has been plain ASCII.
	Encoding *charset.Encoding
	Bytes    []byte
	Offset   int64 // of Bytes in the text
	// Records is empty only if Withheld is not 0, or the text has just a header.
	Records []Record
	// Withheld counts the sound records that Job.Literals kept out of Records.
	Withheld int
	// Header is the same for all batches of a text, and nil if there is none.
	Header *Header

	separator byte
	details   []detail
	pieces    []piece
	fields    []field
}

// A detail is what is known of a record beyond its place.
type detail struct {
	problem        Problem
	pieces, fields [2]int32 // ranges of those of the batch
}

// A piece is a visible stretch of Batch.Bytes.
type piece struct {
	start, end int32
	shift      charset.Shift
}

// A field is a range of Batch.pieces, and its place in Batch.Bytes.
type field struct{ first, last, start, end int32 }

// Problem returns what is wrong with a record that is not sound.
func (b *Batch) Problem(r *Record) Problem {
	if r.detail == 0 {
		return Problem{}
	}
	return b.details[r.detail-1].problem
}

// reset empties the batch, and keeps its memory.
func (b *Batch) reset() {
	*b = Batch{Records: b.Records[:0], details: b.details[:0], pieces: b.pieces[:0], fields: b.fields[:0]}
}

// A Header is the first row of a CSV text. It stays valid after the run.
type Header struct {
	Names []string // in UTF-8
	Row   string   // as written, after any sep= line, in UTF-8 and without the line end
}

// Number returns the number of the first field with a name, from 1, or 0 if
// there is none. Case and outer blanks count only where they tell names apart.
func (h *Header) Number(name string) int {
	if h == nil {
		return 0
	}
	if i := slices.Index(h.Names, name); i >= 0 {
		return i + 1
	}
	return 1 + slices.IndexFunc(h.Names, func(n string) bool { return strings.EqualFold(strings.TrimSpace(n), name) })
}

// shiftAt returns the shift at a boundary of text, which begins in shift.
func shiftAt(enc *charset.Encoding, text []byte, shift charset.Shift, at int) charset.Shift {
	if enc == charset.ISO2022JP {
		_, shift = enc.Sync(text, shift, at)
	}
	return shift
}
