package layout

import (
	"sync"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/pmm"
)

// A literalSet compiles a job's literals once for each encoding.
type literalSet struct {
	patterns []pattern.Pattern
	fold     pattern.Fold

	mu       sync.Mutex
	machines map[*charset.Encoding]*pmm.Machine
}

func (s *literalSet) machine(enc *charset.Encoding) (m *pmm.Machine, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.machines == nil {
		s.machines = map[*charset.Encoding]*pmm.Machine{}
	}
	if s.machines[enc] == nil {
		s.machines[enc], err = pmm.Compile(s.patterns, pmm.Options{Encoding: enc, Fold: s.fold, Loose: true})
	}
	return s.machines[enc], err
}

// A sieve withholds the records without a literal, for one goroutine.
type sieve struct {
	*literalSet
	enc     *charset.Encoding
	scanner *pmm.Scanner
	resting int // how many more batches go by unsifted
}

// sift scans the batch in one go, which is far quicker than record by record.
func (s *sieve) sift(b *Batch) error {
	if len(s.patterns) == 0 || len(b.Records) == 0 {
		return nil
	}
	if s.resting > 0 {
		s.resting--
		return nil
	}
	if s.enc != b.Encoding {
		m, err := s.machine(b.Encoding)
		if err != nil {
			return err
		}
		s.enc, s.scanner = b.Encoding, m.NewScanner()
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
	for found := range s.scanner.Scan(pmm.Window{Text: text, Shift: all[0].Shift, To: len(text)}) {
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
