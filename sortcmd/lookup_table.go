package sortcmd

import (
	"bytes"
	"context"
	"encoding/binary"
	"slices"
	"strings"

	"sigma/internal/records"
	"sigma/internal/sorter"
	"sigma/internal/source"
)

// A Table is records in the order of their keys, held in memory as UTF-8.
// It is safe for concurrent use.
type Table struct {
	key     *Key
	entries []tableEntry // equal keys are in the order of the text
	records []string
}

type tableEntry struct {
	order  string // compares as the key does
	key    string
	record int
}

// tablePart is the share of a Table that one batch of records makes.
type tablePart struct {
	text    []byte // the records, one after another
	ends    []int
	entries sorter.Batch // each value is a batchID, the record's index in the batch, and the key
	invalid int64
}

// batchID tells the batches of a run apart.
type batchID struct {
	text  int
	start int64
}

func idOf(b *records.Batch) batchID { return batchID{b.Text, b.Offset + int64(b.Records[0].Start)} }

// LoadTable reads and sorts a table, which may be in any order. It leaves out
// the keys that nothing can match: missing, empty or with invalid bytes.
func LoadTable(ctx context.Context, texts []source.Text, layout Layout, options LookupOptions) (*Table, error) {
	job, keys, err := keyedJob[tablePart](layout, options)
	if err != nil {
		return nil, err
	}
	t := &Table{key: keys.keys[0]}
	sorted := sorter.New(ctx, sorter.Options{})
	defer sorted.Close()

	// Workers cannot know how many records come before their batch.
	firstRecord := map[batchID]int{}
	job.NewWorker = func() func(*records.Batch, *tablePart) error {
		return (&tableReader{extractor: keys.newExtractor(), order: t.newOrderer()}).read
	}
	job.Merge = func(b *records.Batch, part *tablePart) error {
		options.noteInvalid(b, part.invalid)
		firstRecord[idOf(b)] = len(t.records)
		text, start := string(part.text), 0
		for _, end := range part.ends {
			t.records, start = append(t.records, text[start:end]), end
		}
		return sorted.Add(&part.entries)
	}
	if err := records.Run(ctx, texts, job); err != nil {
		return nil, err
	}

	t.entries = make([]tableEntry, 0, len(t.records))
	err = sorted.Each(func(order, value []byte) error {
		var place [3]uint64
		for i := range place {
			n, size := binary.Uvarint(value)
			place[i], value = n, value[size:]
		}
		e := tableEntry{order: string(order), record: firstRecord[batchID{int(place[0]), int64(place[1])}] + int(place[2])}
		if e.key = e.order; !bytes.Equal(order, value) {
			e.key = string(value)
		}
		// With every, one record can have a key twice.
		if n := len(t.entries); n == 0 || t.entries[n-1].record != e.record || t.entries[n-1].order != e.order {
			t.entries = append(t.entries, e)
		}
		return nil
	})
	return t, err
}

// Len returns the number of keys, counting each record of an equal key.
func (t *Table) Len() int { return len(t.entries) }

// A tableReader is one goroutine's means to read a table.
type tableReader struct {
	*extractor
	order                   *orderer
	decoded, sortKey, value []byte
}

func (r *tableReader) read(b *records.Batch, part *tablePart) error {
	part.text, part.ends = part.text[:0], part.ends[:0]
	part.entries.Reset()
	if err := r.begin(b); err != nil {
		return err
	}
	id := idOf(b)
	add := func(keys [][]byte) error {
		var ok bool
		if r.sortKey, ok = r.order.lookupOrder(r.sortKey, keys); ok {
			r.value = r.value[:0]
			for _, n := range [...]int64{int64(id.text), id.start, int64(len(part.ends))} {
				r.value = binary.AppendUvarint(r.value, uint64(n))
			}
			r.value = append(r.value, keys[0]...)
			part.entries.Add(r.sortKey, r.value)
		}
		return nil
	}
	for _, span := range b.Records {
		record := r.decode(&r.decoded, span)
		if err := r.each(span, add); err != nil {
			return err
		}
		part.text = appendShown(part.text, record)
		part.ends = append(part.ends, len(part.text))
	}
	part.invalid = r.invalid
	return nil
}

// newOrderer leaves no room for missing keys, so that in the default order an
// entry's order is just its canonical spelling.
func (t *Table) newOrderer() *orderer {
	key := *t.key
	key.missing = missingDrop
	return newOrderer([]*Key{&key})
}

// lookupOrder writes the order of one key into buffer, unless nothing can match it.
func (o *orderer) lookupOrder(buffer []byte, keys [][]byte) ([]byte, bool) {
	if len(keys[0]) == 0 || bytes.IndexByte(keys[0], invalidLead) >= 0 {
		return buffer, false
	}
	return o.appendOrder(buffer[:0], keys)
}

// search returns the entries of the least key that is not below the given one.
func (t *Table) search(order []byte) []tableEntry {
	first, _ := slices.BinarySearchFunc(t.entries, string(order), func(e tableEntry, order string) int {
		return strings.Compare(e.order, order)
	})
	end := first
	for end < len(t.entries) && t.entries[end].order == t.entries[first].order {
		end++
	}
	return t.entries[first:end]
}
