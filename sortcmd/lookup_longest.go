package sortcmd

import (
	"context"
	"errors"

	"sigma/internal/source"
)

// A Word is the longest key that starts at one place in a text.
type Word struct {
	Text int // the index of the text
	// Position counts characters from 1. A line end is one character, and so
	// is a letter with its combining marks.
	Position int64
	Key      string // as the table spells it
}

// chunkWords is what one chunk holds.
type chunkWords struct {
	letters int
	invalid int // as in chunkLetters
	words   []chunkWord
}

type chunkWord struct{ letter, key int32 }

// reach returns how many bytes of a text decide whether a key starts there.
func (t *intervals) reach() int {
	const perCharacter = 12 // a line end in ISO-2022-JP, with shift codes
	most := 0
	for _, key := range t.keys {
		most = max(most, len(key))
	}
	// Two bytes of UTF-8 decompose into three characters at most.
	return (most*3/2 + 2) * perCharacter
}

// scan finds the longest key at each letter that begins in the chunk's share.
func (t *intervals) scan(l *chunkLetters, c *source.Chunk, result *chunkWords) {
	l.read(c)
	result.letters, result.words = l.to-l.from, result.words[:0]
	result.invalid = l.invalid
	for i := l.from; i < l.to; i++ {
		if key := t.findAt(l, i); key != noKey {
			result.words = append(result.words, chunkWord{int32(i - l.from), key})
		}
	}
}

// words returns the table's intervals, and how it spells each of their keys.
func (t *Table) words() (*intervals, []string) {
	keys, names := make([]string, 0, len(t.entries)), make([]string, 0, len(t.entries))
	for _, e := range t.entries {
		if len(keys) == 0 || keys[len(keys)-1] != e.order {
			keys, names = append(keys, e.order), append(names, e.key)
		}
	}
	return newIntervals(keys), names
}

// Longest calls found, in order, wherever a key starts in the texts. The table
// must be in the default order. Memory does not grow with the texts.
func (t *Table) Longest(ctx context.Context, texts []source.Text, options LookupOptions, found func(Word) error) error {
	if !t.key.byText() {
		return errors.New("the longest key is found by its characters, so desc, right, numeric, reverse and collate do not apply")
	}
	intervals, names := t.words()
	var before int64 // letters in the earlier chunks of the text
	return source.Run(ctx, texts, source.Job[chunkWords]{
		Ahead: intervals.reach(), Failed: options.Failed, Tuning: options.tuning,
		NewWorker: func() func(*source.Chunk, *chunkWords) error {
			var l chunkLetters
			return func(c *source.Chunk, result *chunkWords) error {
				intervals.scan(&l, c, result)
				return nil
			}
		},
		Merge: func(c *source.Chunk, result *chunkWords) error {
			options.note(c)
			if options.Invalid != nil && result.invalid >= 0 {
				options.Invalid(c.Text, c.Encoding, c.Offset+int64(c.From+result.invalid))
			}
			if c.First {
				before = 0
			}
			for _, w := range result.words {
				if err := found(Word{c.Text, before + int64(w.letter) + 1, names[w.key]}); err != nil {
					return err
				}
			}
			before += int64(result.letters)
			return nil
		},
	})
}
