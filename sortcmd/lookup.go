package sortcmd

import (
	"context"

	"sigma/internal/records"
	"sigma/internal/source"
)

// A Query says what to look up in a Table.
type Query struct {
	// Layout finds the keys to look up. They are compared in the table's order.
	Layout
	// Nearest answers an absent key with the next one of the table.
	Nearest bool
	// All reports the keys without an answer too.
	All bool
}

// An Answer pairs a record that was looked up with a record of the table.
type Answer struct {
	Text   int    // the index of the text
	Record []byte // UTF-8, valid during the call
	// Key and Entry are the table's key and record; empty if there is no answer.
	Key, Entry string
}

// answers are those of one batch of records.
type answers struct {
	text    []byte // the records that are reported
	list    []answerRun
	invalid int64
}

type answerRun struct {
	start, end int // the record, in text
	entries    []tableEntry
}

// Lookup calls found for each record of the texts, in order, once for each
// record of the table that has its key.
func (t *Table) Lookup(ctx context.Context, texts []source.Text, q Query, options LookupOptions, found func(Answer) error) error {
	job, keys, err := keyedJob[answers](q.Layout, options)
	if err != nil {
		return err
	}
	job.NewWorker = func() func(*records.Batch, *answers) error {
		return (&asker{table: t, query: q, extractor: keys.newExtractor(), order: t.newOrderer()}).ask
	}
	job.Merge = func(b *records.Batch, result *answers) error {
		options.noteInvalid(b, result.invalid)
		for _, run := range result.list {
			answer := Answer{Text: b.Text, Record: result.text[run.start:run.end]}
			if len(run.entries) == 0 {
				if err := found(answer); err != nil {
					return err
				}
			}
			for _, e := range run.entries {
				answer.Key, answer.Entry = e.key, t.records[e.record]
				if err := found(answer); err != nil {
					return err
				}
			}
		}
		return nil
	}
	return records.Run(ctx, texts, job)
}

// An asker is one goroutine's means to look records up.
type asker struct {
	*extractor
	table            *Table
	query            Query
	order            *orderer
	decoded, sortKey []byte
}

func (a *asker) ask(b *records.Batch, result *answers) error {
	result.text, result.list = result.text[:0], result.list[:0]
	if err := a.begin(b); err != nil {
		return err
	}
	add := func(keys [][]byte) error {
		if entries := a.answer(keys); len(entries) > 0 || a.query.All {
			result.list = append(result.list, answerRun{entries: entries})
		}
		return nil
	}
	for _, span := range b.Records {
		first := len(result.list)
		if err := a.each(span, add); err != nil {
			return err
		}
		if runs := result.list[first:]; len(runs) > 0 {
			start := len(result.text)
			result.text = appendShown(result.text, a.decode(&a.decoded, span))
			for i := range runs {
				runs[i].start, runs[i].end = start, len(result.text)
			}
		}
	}
	result.invalid = a.invalid
	return nil
}

func (a *asker) answer(keys [][]byte) []tableEntry {
	var ok bool
	if a.sortKey, ok = a.order.lookupOrder(a.sortKey, keys); !ok {
		return nil
	}
	entries := a.table.search(a.sortKey)
	if len(entries) > 0 && !a.query.Nearest && entries[0].order != string(a.sortKey) {
		return nil
	}
	return entries
}
