// Package sortcmd sorts, counts and looks up records by keys that are cut out of
// them by patterns. Texts may be in any encodings, and the order is the same in
// all of them.
//
// Each core finds the delimiters and ranges of a chunk in its own encoding,
// extracts the keys, and turns them into one string that compares bytewise.
// docs/sort.md describes the keys.
package sortcmd

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"sigma/charset"
	"sigma/internal/layout"
	"sigma/internal/records"
	"sigma/internal/sorter"
	"sigma/internal/source"
	"sigma/pmm"
)

// A Form is what Sort writes for each entry.
type Form string

// The forms. Several keys are written with tabs between them.
const (
	Records Form = "records"
	Keys    Form = "keys"
	Both    Form = "both"   // key TAB record
	Unique  Form = "unique" // the first record of each key
	Count   Form = "count"  // number TAB key, in key order
	Rank    Form = "rank"   // the same, the most frequent first
)

// Forms returns the names of the forms.
func Forms() []string { return []string{"records", "keys", "both", "unique", "count", "rank"} }

// A Text is one input.
type Text = source.Text

// FromBytes returns a text that is held in memory.
func FromBytes(name string, data []byte) Text { return source.FromBytes(name, data) }

// Options say how to sort. The zero value sorts lines and writes them in UTF-8.
type Options struct {
	Delimiters []pmm.Pattern  // with none, records are lines
	Layout     *layout.Layout // if set, it stands for Delimiters and may give records fields
	Keys       []*Key         // with none, the record is the key
	Form       Form
	Memory     int64 // in bytes; beyond it a temporary file is used

	To *charset.Encoding
	// NewDelimiter is written before each entry and after the last. Without
	// it, each entry ends a line.
	NewDelimiter string
	Number       bool // put a serial number and a blank before each entry

	// Failed is told of a text that could not be read, and the others go on.
	// If it is nil, Sort ends there.
	Failed func(text int, err error)
	// The others may be nil. Invalid is told of a text's first invalid byte,
	// Doubt of a text that fits two encodings, and Progress of bytes read.
	Invalid  func(text int, enc *charset.Encoding, offset int64)
	Doubt    func(text int, used, rival *charset.Encoding)
	Progress func(bytes int64)
	// Unsound, if set, is told of each record that does not fit the Layout.
	// It is sorted all the same, by the fields that it has.
	Unsound func(text int, state layout.State, problem layout.Problem)

	tuning source.Tuning
}

// A sorting is one run of Sort.
type sorting struct {
	Options
	texts []Text
	keys  *keySet
	// bare says that the one key can be read off its order, after so many bytes.
	// An entry whose text is just that is stored without a value.
	bare bool
	skip int

	sorter  *sorter.Sorter  // for the forms that keep every entry
	counter *sorter.Counter // for those that keep one for each key
	header  *layout.Header  // what is written above the entries, if anything
	warned  int             // the last text that Invalid was told of
}

// Sort writes the records of the texts to w, stably sorted, and returns the
// number of entries written. It writes nothing until all has been read.
func Sort(ctx context.Context, w io.Writer, texts []Text, o Options) (entries int64, err error) {
	o.To, o.Form = cmp.Or(o.To, charset.UTF8), cmp.Or(o.Form, Records)
	if !slices.Contains(Forms(), string(o.Form)) {
		return 0, fmt.Errorf("there is no form %q", o.Form)
	}
	s := &sorting{Options: o, texts: texts, warned: -1}
	if s.keys, err = newKeySet(o.Keys); err != nil {
		return 0, err
	}
	if err := s.keys.checkFields(o.Layout); err != nil {
		return 0, err
	}
	if k := s.keys.keys[0]; len(s.keys.keys) == 1 && k.byText() {
		if s.bare = s.showsKeysOnly() || o.To == charset.UTF8; k.canBeMissing() {
			s.skip = 1
		}
	}
	out, err := s.newPrinter(ctx, w)
	if err != nil {
		return 0, err
	}

	if budget := (sorter.Options{Memory: o.Memory}); o.Form == Unique || o.Form == Count || o.Form == Rank {
		s.counter = sorter.NewCounter(ctx, budget)
		defer s.counter.Close()
	} else {
		s.sorter = sorter.New(ctx, budget)
		defer s.sorter.Close()
	}
	if err = s.read(ctx); err == nil {
		err = out.printHeader()
	}
	switch {
	case err != nil:
	case s.counter != nil:
		err = s.counter.Each(o.Form == Rank, out.print)
	default:
		err = s.sorter.Each(func(order, value []byte) error { return out.print(order, value, 1) })
	}
	if err != nil {
		return 0, err
	}
	return out.serial, out.finish()
}

func (s *sorting) read(ctx context.Context) error {
	if s.needsLayout() {
		return s.readLayout(ctx)
	}
	if s.Layout != nil {
		s.Delimiters = s.Layout.Delimiters()
	}
	return records.Run(ctx, s.texts, records.Job[entrySet]{
		Delimiters: s.Delimiters, Merge: s.merge,
		NewWorker: func() func(*records.Batch, *entrySet) error { return s.newWorker().work },
		Failed:    s.Failed, Doubt: s.Doubt, Progress: s.Progress, Tuning: s.tuning,
	})
}

// showsKeysOnly reports whether the values are keys. Those are kept in UTF-8
// until they are printed, since counting leaves few of them.
func (s *sorting) showsKeysOnly() bool { return s.Form == Keys || s.Form == Count || s.Form == Rank }

func (s *sorting) merge(b *records.Batch, found *entrySet) error {
	if found.invalid >= 0 && s.warned != b.Text && s.Invalid != nil {
		s.warned = b.Text
		s.Invalid(b.Text, b.Encoding, found.invalid)
	}
	if s.sorter == nil {
		return nil
	}
	return s.sorter.Add(&found.batch)
}
