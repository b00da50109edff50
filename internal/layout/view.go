package layout

import (
	"sigma/charset"
	"sigma/internal/lines"
	"sigma/internal/records"
	"sigma/pmm"
)

// A Value is the visible bytes of a record or a field, in the batch's encoding.
type Value struct {
	Bytes []byte
	Shift charset.Shift // at the start of Bytes
	// Start and End are its place in Batch.Bytes. Unless Copied, Bytes is just that.
	Start, End int
	Copied     bool
}

// A View takes one record at a time apart, only as far as it is asked to.
// Each goroutine needs its own. Values are valid until the next Set.
type View struct {
	layout *Layout
	batch  *Batch
	record *Record

	cells []cell // the fields found so far
	next  int    // where the next one begins in the record, or -1 after the last
	signs []byte // the record, or a likeness in which the separator can be searched for

	enc       *charset.Encoding // what the three below were settled for
	separator byte
	direct    bool
	width     int

	likeness, copies []byte
	scanners         records.Scanners
	err              error
}

// A cell is the place of a field in its record, quotes and all.
type cell struct{ start, end int }

// NewView returns a View for the batches of a layout.
func (l *Layout) NewView() *View { return &View{layout: l} }

// Set turns to a record of a batch. It costs next to nothing.
func (v *View) Set(b *Batch, r *Record) {
	v.batch, v.record, v.cells, v.next, v.copies = b, r, v.cells[:0], 0, v.copies[:0]
}

// Err returns the failure, if any, to compile the field delimiter for an
// encoding. Records were then left undivided.
func (v *View) Err() error { return v.err }

// Whole returns $0: the record without what a Spec hides. A row of CSV keeps
// its quotes and separators.
func (v *View) Whole() Value {
	b, r := v.batch, v.record
	if v.layout.options.Spec == "" {
		return Value{Bytes: b.Bytes[r.Start:r.End], Shift: r.Shift, Start: r.Start, End: r.End}
	}
	d := &b.details[r.detail-1]
	return v.join(b.pieces[d.pieces[0]:d.pieces[1]], r.Start, r.End)
}

// NumFields returns how many fields the record has.
func (v *View) NumFields() int {
	if v.layout.options.Spec != "" {
		return len(v.specFields())
	}
	v.split(len(v.batch.Bytes) + 1)
	return len(v.cells)
}

// Field returns $n, where $0 is Whole. A field that the record lacks is empty
// and not ok.
func (v *View) Field(n int) (value Value, ok bool) {
	b, r := v.batch, v.record
	switch {
	case n == 0:
		return v.Whole(), true
	case v.layout.options.Spec != "":
		if fields := v.specFields(); n <= len(fields) {
			f := fields[n-1]
			return v.join(b.pieces[f.first:f.last], int(f.start), int(f.end)), true
		}
	default:
		if v.split(n); n > len(v.cells) {
			break
		}
		c := v.cells[n-1]
		if v.layout.options.CSV && c.start < c.end && v.signs[c.start] == '"' {
			return v.unquote(c), true
		}
		// The commonest case is filled in place, since copying a Value takes
		// as long as finding it.
		value.Start, value.End = r.Start+c.start, r.Start+c.end
		value.Bytes = b.Bytes[value.Start:value.End]
		if b.Encoding == charset.ISO2022JP {
			value.Shift = v.stretch(c).Shift
		}
		return value, true
	}
	return Value{Start: r.End, End: r.End}, false
}

func (v *View) specFields() []field {
	d := &v.batch.details[v.record.detail-1]
	return v.batch.fields[d.fields[0]:d.fields[1]]
}

func (v *View) stretch(c cell) Value {
	b, r := v.batch, v.record
	text := b.Bytes[r.Start:r.End]
	return Value{Bytes: text[c.start:c.end], Shift: shiftAt(b.Encoding, text, r.Shift, c.start), Start: r.Start + c.start, End: r.Start + c.end}
}

// join makes one value of pieces that lie between start and end.
func (v *View) join(pieces []piece, start, end int) Value {
	if len(pieces) == 0 {
		return Value{Start: start, End: start}
	}
	b, first, whole := v.batch, pieces[0], true
	for i, p := range pieces[1:] {
		whole = whole && p.start == pieces[i].end
	}
	if last := pieces[len(pieces)-1]; whole {
		return Value{Bytes: b.Bytes[first.start:last.end], Shift: first.shift, Start: int(first.start), End: int(last.end)}
	}
	from, shift := len(v.copies), first.shift
	for _, p := range pieces {
		text := b.Bytes[p.start:p.end]
		v.copies = append(b.Encoding.AppendShift(v.copies, shift, p.shift), text...)
		shift = shiftAt(b.Encoding, text, p.shift, len(text))
	}
	return Value{Bytes: v.copies[from:], Shift: first.shift, Start: start, End: end, Copied: true}
}

// unquote returns the content of a cell that begins with a quote.
func (v *View) unquote(c cell) Value {
	signs, w := v.signs[:c.end], v.width
	at := c.start + w
	quote := indexFrom(signs, at, '"')
	if quote+w >= c.end {
		return v.stretch(cell{at, quote})
	}
	value, text, from := v.stretch(c), v.batch.Bytes[v.record.Start:], len(v.copies)
	for ; quote+w < c.end && signs[quote+w] == '"'; quote = indexFrom(signs, at, '"') {
		v.copies, at = append(v.copies, text[at:quote+w]...), quote+2*w
	}
	v.copies = append(append(v.copies, text[at:quote]...), text[min(quote+w, c.end):c.end]...)
	value.Bytes, value.Copied = v.copies[from:], true
	return value
}

// split finds fields until there are n, or no more.
func (v *View) split(n int) {
	if len(v.cells) == 0 && !v.begin() {
		return
	}
	signs, w, at, csv := v.signs, v.width, v.next, v.layout.options.CSV
	for at >= 0 && len(v.cells) < n {
		end := at
		// A doubled quote closes the cell and opens it again at once.
		for csv && end < len(signs) && signs[end] == '"' {
			end = indexFrom(signs, end+w, '"') + w
		}
		end = indexNear(signs, end, v.separator)
		v.cells = append(v.cells, cell{at, end})
		if at = end + w; end == len(signs) {
			at = -1
		}
	}
	v.next = at
}

// begin prepares to split the record at a byte. If that is not how it is
// split, it finds all the fields and reports false.
func (v *View) begin() bool {
	b, r := v.batch, v.record
	if separator := max(b.separator, v.layout.separator); b.Encoding != v.enc || separator != v.separator {
		v.enc, v.separator = b.Encoding, separator
		v.direct, v.width = standsAlone(v.enc, separator), lines.Width(v.enc)
	}
	v.signs = b.Bytes[r.Start:r.End]
	if v.separator == 0 {
		v.splitByMachine()
		return false
	}
	if !v.direct {
		v.likeness = appendSigns(v.likeness[:0], v.signs, v.enc, r.Shift)
		v.signs = v.likeness
	}
	return true
}

// splitByMachine takes the delimiters leftmost-longest.
func (v *View) splitByMachine() {
	at, last := 0, -1
	if machines := &v.layout.field; len(machines.Patterns) > 0 && v.err == nil {
		var scanner *pmm.Scanner
		if scanner, v.err = v.scanners.For(machines, v.enc); v.err == nil {
			for found := range scanner.Scan(pmm.Window{Text: v.signs, Shift: v.record.Shift, To: len(v.signs)}) {
				for _, m := range found {
					if m.Start >= at {
						v.cells, last = append(v.cells, cell{at, m.Start}), m.Start
					}
					if m.Start == last {
						at = m.End
					}
				}
			}
		}
	}
	v.cells, v.next = append(v.cells, cell{at, len(v.signs)}), -1
}
