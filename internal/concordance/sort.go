package concordance

import (
	"context"
	"encoding/binary"

	"sigma/internal/sorter"
)

const batchLines = 2048

// A Sorter puts lines in an Order, within a budget of memory. Ties stay as added.
type Sorter struct {
	order      Order
	sorter     *sorter.Sorter
	batch      sorter.Batch
	added      int
	files      map[int]string // by text
	key, value []byte
}

// NewSorter returns an empty Sorter, which must be closed. A memory of 0 is the default.
func NewSorter(ctx context.Context, order Order, memory int64) *Sorter {
	return &Sorter{order: order, sorter: sorter.New(ctx, sorter.Options{Memory: memory}), files: map[int]string{}}
}

// Add takes the next line in text order.
func (s *Sorter) Add(l Line) error {
	s.files[l.Text] = l.File
	s.key, s.value = s.order.AppendKey(s.key[:0], l), s.value[:0]
	for _, n := range [...]int64{int64(l.Text), l.Offset, int64(len(l.Left)), int64(len(l.Match))} {
		s.value = binary.AppendUvarint(s.value, uint64(n))
	}
	s.value = append(append(append(s.value, l.Left...), l.Match...), l.Right...)
	s.batch.Add(s.key, s.value)
	if s.added++; s.added%batchLines == 0 {
		return s.sorter.Add(&s.batch)
	}
	return nil
}

// Each visits the lines in order, until visit fails.
func (s *Sorter) Each(visit func(Line) error) error {
	if err := s.sorter.Add(&s.batch); err != nil {
		return err
	}
	return s.sorter.Each(func(_, value []byte) error {
		next := func() int64 {
			n, size := binary.Uvarint(value)
			value = value[size:]
			return int64(n)
		}
		text, offset, left, match := int(next()), next(), next(), next()
		all := string(value)
		return visit(Line{text, s.files[text], offset, all[:left], all[left : left+match], all[left+match:]})
	})
}

// Close gives back the memory and any temporary file.
func (s *Sorter) Close() { s.sorter.Close() }
