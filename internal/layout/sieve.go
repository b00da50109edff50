package layout

import (
	"sigma/internal/records"
	"sigma/pmm"
)

// A sieve withholds the records without a literal, for one goroutine.
type sieve struct {
	literals *records.Machines
	scanners records.Scanners
	resting  int // how many more batches go by unsifted
}

// sift scans the batch in one go, which is far quicker than record by record.
func (s *sieve) sift(b *Batch) error {
	if len(s.literals.Patterns) == 0 || len(b.Records) == 0 {
		return nil
	}
	if s.resting > 0 {
		s.resting--
		return nil
	}
	scanner, err := s.scanners.For(s.literals, b.Encoding)
	if err != nil {
		return err
	}
	all, kept, next := b.Records, 0, 0
	pass := func(hit bool) {
		if r := &all[next]; hit || r.pieced || r.State != Sound {
			all[kept] = *r
			kept++
		}
		next++
	}
	base := all[0].Start
	text := b.Bytes[base:all[len(all)-1].End]
	for found := range scanner.Scan(pmm.Window{Text: text, Shift: all[0].Shift, To: len(text)}) {
		for _, m := range found {
			for next < len(all) && all[next].End <= base+m.Start {
				pass(false)
			}
			if next < len(all) && all[next].Start < base+m.End {
				pass(true)
			}
		}
	}
	for next < len(all) {
		pass(false)
	}
	if kept > len(all)/3 { // so common a literal costs more to find than it saves
		s.resting = 32
	}
	b.Records, b.Withheld = all[:kept], len(all)-kept
	return nil
}
