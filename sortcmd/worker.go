package sortcmd

import (
	"bytes"
	"fmt"

	"sigma/charset"
	"sigma/internal/records"
	"sigma/internal/sorter"
)

// An entrySet is what a worker makes of a batch of records.
type entrySet struct {
	batch   sorter.Batch
	invalid int64 // see extractor.invalid
}

// A worker turns records into entries, for one goroutine.
type worker struct {
	*sorting
	extractor *extractor
	orderer   *orderer
	tally     *sorter.Tally // nil unless entries are counted

	found    *entrySet
	record   records.Span
	place    int64  // of the record, among those of all texts
	written  []byte // the record in the output's encoding, once it is needed
	keysOnly bool

	order, value, shown, decoded, encoded []byte
}

// offsetBits leaves room in a place for texts of 4 TB, and two million of them.
const offsetBits = 42

func (s *sorting) newWorker() *worker {
	w := &worker{sorting: s, extractor: s.keys.newExtractor(), orderer: newOrderer(s.keys.keys), keysOnly: s.showsKeysOnly()}
	if s.counter != nil {
		w.tally = s.counter.NewTally()
	}
	return w
}

func (w *worker) work(b *records.Batch, found *entrySet) error {
	found.batch.Reset()
	if err := w.extractor.begin(b); err != nil {
		return err
	}
	w.found = found
	add := w.add
	for _, w.record = range b.Records {
		offset := b.Offset + int64(w.record.Start)
		w.place, w.written = int64(b.Text)<<offsetBits+offset, nil
		if err := w.extractor.each(w.record, add); err != nil {
			if refused := nameRefusal(err); refused != nil {
				return fmt.Errorf("%s: the record at offset %d: %w", w.texts[b.Text].Name, offset, refused)
			}
			return err
		}
	}
	found.invalid = w.extractor.invalid
	return nil
}

func (w *worker) add(keys [][]byte) (err error) {
	// Most lines, and most words of a word list, are their own order and need no value.
	if text := keys[0]; w.bare && w.skip == 0 && (w.keysOnly || w.isRecord(text)) && settledSpan(text, 0) == len(text) {
		return w.keep(text, nil)
	}
	var kept bool
	if w.order, kept = w.orderer.appendOrder(w.order[:0], keys); !kept {
		return nil
	}
	var value []byte
	switch {
	case w.keysOnly:
		value = w.showKeys(keys)
	case w.Form == Both:
		value, err = w.showBoth(keys)
	default:
		value, err = w.showRecord()
	}
	if err != nil {
		return err
	}
	if w.bare && bytes.Equal(value, w.order[w.skip:]) {
		value = nil
	}
	return w.keep(w.order, value)
}

// isRecord reports whether a key is all that would be written for its entry.
func (w *worker) isRecord(key []byte) bool {
	return w.Form != Both && w.extractor.valid && len(key) == w.record.End-w.record.Start
}

func (w *worker) keep(order, value []byte) error {
	if w.tally != nil {
		return w.tally.Add(order, value, w.place, 1)
	}
	w.found.batch.Add(order, value)
	return nil
}

// showKeys returns the keys as they were written, in UTF-8.
func (w *worker) showKeys(keys [][]byte) []byte {
	w.shown = w.shown[:0]
	for i, key := range keys {
		if i > 0 {
			w.shown = append(w.shown, '\t')
		}
		w.shown = appendShown(w.shown, key)
	}
	return w.shown
}

func (w *worker) showBoth(keys [][]byte) ([]byte, error) {
	record, err := w.showRecord()
	if err != nil {
		return nil, err
	}
	w.shown = append(w.showKeys(keys), '\t')
	w.value, err = appendOutput(w.value[:0], w.shown, w.To)
	w.value = append(w.value, record...)
	return w.value, err
}

// showRecord returns the record in the output's encoding. If that is its own,
// it keeps its bytes, between the shift codes that let it stand anywhere.
func (w *worker) showRecord() (_ []byte, err error) {
	if w.written != nil {
		return w.written, nil
	}
	enc := w.extractor.batch.Encoding
	raw := w.extractor.batch.Bytes[w.record.Start:w.record.End]
	text := w.extractor.decode(&w.decoded, w.record) // which also notes invalid bytes
	switch {
	case enc == w.To && enc == charset.ISO2022JP:
		shift := w.record.Shift
		w.encoded = append(enc.AppendShift(w.encoded[:0], 0, shift), raw...)
		_, shift = enc.Sync(raw, shift, len(raw))
		w.encoded = enc.AppendShift(w.encoded, shift, 0)
		w.written = w.encoded
	case enc == w.To:
		w.written = raw
	default:
		w.shown = appendShown(w.shown[:0], text)
		w.encoded, err = appendOutput(w.encoded[:0], w.shown, w.To)
		w.written = w.encoded
	}
	return w.written, err
}
