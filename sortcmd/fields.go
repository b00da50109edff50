package sortcmd

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"sigma/internal/layout"
	"sigma/internal/records"
)

// needsLayout reports whether there is more to records than their delimiters.
func (s *sorting) needsLayout() bool { return s.Layout != nil && s.Layout.HasFields() }

// checkFields refuses the keys whose field the layout cannot have.
func (s *keySet) checkFields(l *layout.Layout) error {
	for _, k := range s.keys {
		switch {
		case !k.hasField():
		case l == nil || !l.HasFields():
			return k.errorf(k.fieldAt, "records have fields only in SORT with --field, --csv or --layout")
		case k.fieldName != "" && !l.HasHeader():
			return k.errorf(k.fieldAt, "only the header of --csv gives fields names; write a number")
		}
	}
	return nil
}

// A layoutEntries is an entrySet, with the plain batch that it was made from.
type layoutEntries struct {
	entrySet
	plain records.Batch
}

// readLayout is records.Run for a layout with fields.
func (s *sorting) readLayout(ctx context.Context) error {
	return layout.Run(ctx, s.texts, layout.Job[layoutEntries]{
		Layout: s.Layout,
		NewWorker: func() func(*layout.Batch, *layoutEntries) error {
			w := s.newWorker()
			fields := s.keys.newFieldRanges(s.Layout)
			w.extractor.fields = fields
			return func(b *layout.Batch, found *layoutEntries) error {
				found.plain = records.Batch{Text: b.Text, Encoding: b.Encoding, Bytes: b.Bytes, Offset: b.Offset, Records: found.plain.Records[:0]}
				for _, r := range b.Records {
					found.plain.Records = append(found.plain.Records, records.Span{Start: r.Start, End: r.End, Shift: r.Shift})
				}
				if err := fields.begin(b, s.texts[b.Text].Name); err != nil || len(b.Records) == 0 {
					return err
				}
				if err := w.work(&found.plain, &found.entrySet); err != nil {
					return err
				}
				return fields.view.Err()
			}
		},
		Merge: func(b *layout.Batch, found *layoutEntries) error {
			if err := s.noteHeader(b); err != nil || len(b.Records) == 0 {
				return err
			}
			for i := range b.Records {
				if r := &b.Records[i]; r.State != layout.Sound && s.Unsound != nil {
					s.Unsound(b.Text, r.State, b.Problem(r))
				}
			}
			return s.merge(&found.plain, &found.entrySet)
		},
		Failed: s.Failed, Doubt: s.Doubt, Progress: s.Progress, Tuning: s.tuning,
	})
}

// noteHeader keeps the header for the forms that write rows under it.
func (s *sorting) noteHeader(b *layout.Batch) error {
	switch {
	case b.Header == nil || s.Form != Records && s.Form != Unique:
	case s.header == nil:
		s.header = b.Header
	case !slices.Equal(s.header.Names, b.Header.Names):
		return fmt.Errorf("%s: its header differs from that of the file before, so the rows do not fit one table", s.texts[b.Text].Name)
	}
	return nil
}

// fieldRanges gives each key its field as if that were a whole record, so that
// from, to and patterns work within it. Each goroutine needs its own.
type fieldRanges struct {
	view  *layout.View
	batch *layout.Batch
	next  int // the index of the next record
	keys  []fieldRange
}

type fieldRange struct {
	key       *Key
	number    int
	extractor *extractor
	batch     records.Batch
}

func (s *keySet) newFieldRanges(l *layout.Layout) *fieldRanges {
	f := &fieldRanges{view: l.NewView()}
	for _, k := range s.keys {
		f.keys = append(f.keys, fieldRange{key: k, number: k.field, extractor: s.newExtractor()})
	}
	return f
}

// begin turns to a batch of the named text.
func (f *fieldRanges) begin(b *layout.Batch, name string) error {
	f.batch, f.next = b, 0
	for i := range f.keys {
		r := &f.keys[i]
		if r.key.fieldName == "" {
			continue
		}
		if r.number = b.Header.Number(r.key.fieldName); r.number == 0 {
			return r.key.errorf(r.key.fieldAt, "%s has no such field; there are %s", name, strings.Join(b.Header.Names, ", "))
		}
	}
	return nil
}

// nextRecord turns to the next record of the batch.
func (f *fieldRanges) nextRecord() {
	f.view.Set(f.batch, &f.batch.Records[f.next])
	f.next++
}

// open returns the extractor and the cursor for a key, or nil if the record
// lacks the field.
func (f *fieldRanges) open(key int) (*extractor, cursor, error) {
	r := &f.keys[key]
	value, ok := f.view.Field(r.number)
	if !ok {
		return nil, cursor{}, nil
	}
	if value.Bytes == nil {
		value.Bytes = []byte{} // nil would be a missing key
	}
	span := records.Span{End: len(value.Bytes), Shift: value.Shift}
	r.batch.Encoding, r.batch.Bytes, r.batch.Offset = f.batch.Encoding, value.Bytes, f.batch.Offset+int64(value.Start)
	r.batch.Records = append(r.batch.Records[:0], span)
	err := r.extractor.begin(&r.batch)
	return r.extractor, cursor{rest: span, marks: r.extractor.ahead}, err
}
