package concordance

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"
)

// Priority ranks a line for the sample with that seed: the lowest are taken.
func Priority(l Line, seed uint64) uint64 {
	var room [256]byte
	id := binary.BigEndian.AppendUint64(room[:0], seed)
	id = binary.BigEndian.AppendUint64(id, uint64(l.Offset))
	id = append(append(append(id, l.File...), 0), l.Match...)
	sum := sha256.Sum256(id)
	return binary.BigEndian.Uint64(sum[:])
}

// A Sample keeps the lines of lowest Priority, and of equal ones the first.
type Sample struct {
	size  int
	seed  uint64
	added int64
	kept  []candidate
	full  bool
	worst uint64 // the highest priority kept, once the sample has been full
}

type candidate struct {
	Line
	priority uint64
	serial   int64
}

// NewSample returns an empty sample of at most size lines, which must be 1 or more.
func NewSample(size int, seed uint64) *Sample { return &Sample{size: size, seed: seed} }

// Add offers the next line in text order.
func (s *Sample) Add(l Line) {
	s.added++
	if priority := Priority(l, s.seed); !s.full || priority < s.worst {
		if s.kept = append(s.kept, candidate{l, priority, s.added}); len(s.kept)/2 > s.size {
			s.prune()
		}
	}
}

func (s *Sample) prune() {
	if len(s.kept) <= s.size {
		return
	}
	slices.SortFunc(s.kept, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(a.serial, b.serial))
	})
	s.kept, s.full, s.worst = s.kept[:s.size], true, s.kept[s.size-1].priority
}

// Each visits the sample in text order, until visit fails.
func (s *Sample) Each(visit func(Line) error) error {
	s.prune()
	slices.SortFunc(s.kept, func(a, b candidate) int { return cmp.Compare(a.serial, b.serial) })
	for _, c := range s.kept {
		if err := visit(c.Line); err != nil {
			return err
		}
	}
	return nil
}
