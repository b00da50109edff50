package layout

import "sigma/internal/records"

// A draft is the record that a specCutter is making. Its pieces and fields go
// straight into the batch.
type draft struct {
	batch  *Batch
	record Record
	detail detail

	open    bool
	taken   bool // a delimiter has been taken in it
	counted bool // the finder's text ends where the record does

	fieldPiece, fieldStart int // where the current field begins
	inField, hidden        bool
	started                bool // some field had an FS, so loose text is no field
}

func (k *specCutter) begin() {
	b := k.batch
	k.draft = draft{batch: b, open: true, record: Record{Start: k.at, Shift: k.shift}, fieldPiece: len(b.pieces), fieldStart: k.at}
	k.detail.pieces[0], k.detail.fields[0] = int32(len(b.pieces)), int32(len(b.fields))
}

// flag notes the first problem of the worst kind.
func (k *specCutter) flag(state State, at int, cause string) {
	if k.open && state > k.record.State {
		k.record.State, k.detail.problem = state, Problem{k.batch.Offset + int64(at), cause}
	}
}

// show passes over text that is matched against.
func (k *specCutter) show(to int) {
	if to > k.at {
		k.batch.pieces = append(k.batch.pieces, piece{int32(k.at), int32(to), k.shift})
		k.advance(to)
	}
}

func (k *specCutter) openField(hidden bool) {
	if k.inField {
		k.closeField(false)
	}
	k.fieldPiece, k.fieldStart = len(k.batch.pieces), k.at
	k.inField, k.hidden, k.started = true, hidden, true
}

// closeField ends the field that an FS began, or else the text since the last one.
// A hidden field keeps its number, and is empty.
func (k *specCutter) closeField(hide bool) {
	b := k.batch
	if hide || k.hidden {
		b.pieces = b.pieces[:k.fieldPiece]
	}
	b.fields = append(b.fields, field{int32(k.fieldPiece), int32(len(b.pieces)), int32(k.fieldStart), int32(k.at)})
	k.fieldPiece, k.fieldStart, k.inField, k.hidden = len(b.pieces), k.at, false, false
}

// finish ends the record here, and adds it to the batch unless it is empty.
func (k *specCutter) finish() {
	b, r, d := k.batch, &k.record, &k.detail
	if k.inField || !k.started && len(b.pieces) > k.fieldPiece {
		k.closeField(false)
	}
	if k.open, r.End = false, k.at; k.counted {
		k.counted = false
		k.restoreText()
	}
	if !records.HasText(k.enc, b.Bytes[r.Start:r.End]) {
		return
	}
	d.pieces[1], d.fields[1] = int32(len(b.pieces)), int32(len(b.fields))
	// Counted bytes may put a scan of the whole batch out of step with the characters.
	r.pieced = k.program.counted
	for i := d.pieces[0] + 1; i < d.pieces[1] && !r.pieced; i++ {
		r.pieced = b.pieces[i].start != b.pieces[i-1].end
	}
	b.details = append(b.details, *d)
	r.detail = int32(len(b.details))
	b.Records = append(b.Records, *r)
}
