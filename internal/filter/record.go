package filter

import (
	"sigma/charset"
	"sigma/internal/layout"
)

// A Record is the one in hand, of a plain or a marked text. It and its bytes
// are valid until the callback that got it returns.
type Record struct {
	Text     int // the index of its text
	Encoding *charset.Encoding
	Mark     Mark
	State    layout.State

	view   *layout.View
	batch  *layout.Batch
	place  *layout.Record
	marked bool // it is wrapped in a row of a marked text
}

// set turns to record i of a batch.
func (r *Record) set(b *layout.Batch, i int, marked bool) {
	r.batch, r.place = b, &b.Records[i]
	r.Text, r.Encoding, r.Mark, r.State, r.marked = b.Text, b.Encoding, 0, r.place.State, false
	r.view.Set(b, r.place)
	if marked {
		r.unwrap()
	}
}

// Place returns where the record lies in its text; in a marked one, its row.
func (r *Record) Place() (offset, size int64) {
	return r.batch.Offset + int64(r.place.Start), int64(r.place.End - r.place.Start)
}

// Bytes returns the record whole, with the parts that conditions do not see.
func (r *Record) Bytes() ([]byte, charset.Shift) {
	if r.marked {
		return r.cell(recordColumn), 0
	}
	return r.batch.Bytes[r.place.Start:r.place.End], r.place.Shift
}

// NumFields returns how many fields the record has.
func (r *Record) NumFields() int {
	if r.marked {
		return r.view.NumFields() - visibleColumn
	}
	return r.view.NumFields()
}

// Field returns $n, which is empty if the record lacks it.
func (r *Record) Field(n int) ([]byte, charset.Shift) {
	if r.marked {
		return r.markedField(n), 0
	}
	return r.view.Text(n)
}

// problem says what is wrong with a record that is not sound.
func (r *Record) problem() layout.Problem {
	offset, _ := r.Place()
	if r.marked {
		return layout.Problem{Offset: offset, Cause: "an earlier FILTER found it so"}
	}
	if problem := r.batch.Problem(r.place); problem.Cause != "" {
		return problem
	}
	return layout.Problem{Offset: offset, Cause: "this is no row of a marked text"}
}
