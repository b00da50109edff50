package concordance

import (
	"context"
	"encoding/binary"
	"runtime"
	"sync"

	"sigma/internal/ahead"
	"sigma/internal/sorter"
)

const batchLines = 2048

// A Sorter puts lines in an Order, within a budget of memory. Ties stay as added.
type Sorter struct {
	order   Order
	sorter  *sorter.Sorter
	files   []string // by text
	waiting []Line
	shares  []share

	// One batch is filed in the background while the next is gathered.
	filing []Line
	filer  sync.WaitGroup
	err    error
}

// NewSorter returns an empty Sorter, which must be closed. A memory of 0 is the default.
func NewSorter(ctx context.Context, order Order, memory int64) *Sorter {
	cores := 1
	if order.Reach() > 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	return &Sorter{order: order, shares: make([]share, cores), sorter: sorter.New(ctx, sorter.Options{Memory: memory})}
}

// Add takes the next line in text order.
func (s *Sorter) Add(l Line) error {
	if l.Text >= len(s.files) {
		s.files = append(s.files, make([]string, l.Text+1-len(s.files))...)
	}
	s.files[l.Text] = l.File
	if s.waiting = append(s.waiting, l); len(s.waiting) < batchLines {
		return nil
	}
	return s.flush()
}

// flush hands the waiting lines to the sorter. Splitting contexts into words
// is slow enough to be shared among the cores.
func (s *Sorter) flush() error {
	if s.filer.Wait(); s.err != nil {
		return s.err
	}
	s.filing, s.waiting = s.waiting, s.filing[:0]
	s.filer.Go(func() { s.err = s.file(s.filing) })
	return nil
}

func (s *Sorter) file(lines []Line) error {
	n := len(s.shares)
	var group sync.WaitGroup
	for i := 1; i < n; i++ {
		group.Go(func() { s.shares[i].fill(s.order, lines[i*len(lines)/n:(i+1)*len(lines)/n]) })
	}
	s.shares[0].fill(s.order, lines[:len(lines)/n])
	group.Wait()
	for i := range s.shares {
		if err := s.sorter.Add(&s.shares[i].batch); err != nil {
			return err
		}
	}
	return nil
}

// A share is one goroutine's part of a flush.
type share struct {
	batch      sorter.Batch
	key, value []byte
}

func (s *share) fill(order Order, lines []Line) {
	for _, l := range lines {
		s.key, s.value = order.AppendKey(s.key[:0], l), s.value[:0]
		for _, n := range [...]int64{int64(l.Text), l.Offset, int64(len(l.Left)), int64(len(l.Match))} {
			s.value = binary.AppendUvarint(s.value, uint64(n))
		}
		s.value = append(append(append(s.value, l.Left...), l.Match...), l.Right...)
		s.batch.Add(s.key, s.value)
	}
}

// Each visits the lines in order, until visit fails.
func (s *Sorter) Each(visit func(Line) error) error {
	if err := s.flush(); err != nil {
		return err
	}
	if s.filer.Wait(); s.err != nil {
		return s.err
	}
	return ahead.Each(s.each, visit)
}

func (s *Sorter) each(visit func(Line) error) error {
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
func (s *Sorter) Close() {
	s.filer.Wait()
	s.sorter.Close()
}
