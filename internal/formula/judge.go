package formula

import (
	"encoding/binary"
	"slices"
)

// A Count says how often a keyword, numbered from 0, occurs in an item.
type Count struct {
	Keyword int
	N       int64
}

// A Judge is told the items of a record, and then says which questions the
// record answers. Each goroutine needs its own.
type Judge struct {
	circuit
	questions []question
	usual     []bool // whether a question holds in an item with no hit
	always    []int  // the questions asked of items that do
	late      []int  // the questions that wait for the end of the record
	lateItems bool   // one of them is asked of each item

	items   int64
	unusual []int64 // by question: the items in which it differs from usual
	seen    []int64 // by question: the serial number of the last such item
	serial  int64
	touched []int // the questions with an unusual item

	// Items are kept for the late questions. Equal ones are kept once, so a
	// record of a billion items takes no more room than its kinds of item.
	kept    []keptItem
	counts  []Count
	kinds   map[string]int
	key     []byte
	answers []int
}

type keptItem struct {
	from, to int // in counts
	times    int64
}

// NewJudge returns a judge for the set, which must not be added to afterwards.
func (s *Set) NewJudge() *Judge {
	n := len(s.questions)
	j := &Judge{circuit: newCircuit(s), questions: s.questions, usual: make([]bool, n), unusual: make([]int64, n), seen: make([]int64, n), kinds: map[string]int{}}
	for i, q := range s.questions {
		switch j.usual[i] = j.values[q.root] != 0; {
		case q.answers || !q.counts:
			j.late, j.lateItems = append(j.late, i), j.lateItems || q.counts
		case j.usual[i]:
			j.always = append(j.always, i)
		}
	}
	return j
}

// AnswersWithoutHits reports whether a record with no keyword in it can answer
// a question. If not, such records need not be looked at.
func (j *Judge) AnswersWithoutHits() bool {
	// Try a record of one empty item, then one of nothing but item delimiters.
	j.Item(nil)
	withItem := len(j.Record()) > 0
	return withItem || len(j.Record()) > 0
}

func (j *Judge) setCounts(counts []Count, on int64) {
	for _, c := range counts {
		j.set(j.countNodes[c.Keyword], c.N*on)
	}
}

// Item adds an item to the record, with the counts that are not 0.
func (j *Judge) Item(counts []Count) {
	j.items++
	j.serial++
	if j.lateItems {
		j.keep(counts)
	}
	j.changed = j.changed[:0]
	j.setCounts(counts, 1)
	for _, i := range j.changed {
		if q := &j.questions[i]; q.answers || j.seen[i] == j.serial || (j.values[q.root] != 0) == j.usual[i] {
			continue
		}
		if j.unusual[i] == 0 {
			j.touched = append(j.touched, i)
		}
		j.unusual[i]++
		j.seen[i] = j.serial
	}
	j.setCounts(counts, 0)
}

func (j *Judge) keep(counts []Count) {
	const few = 64 // looking for an equal item does not pay before
	if len(j.kept) >= few {
		j.key = j.key[:0]
		for _, c := range counts {
			j.key = binary.AppendUvarint(binary.AppendUvarint(j.key, uint64(c.Keyword)), uint64(c.N))
		}
		if i, ok := j.kinds[string(j.key)]; ok {
			j.kept[i].times++
			return
		}
		j.kinds[string(j.key)] = len(j.kept)
	}
	j.kept = append(j.kept, keptItem{len(j.counts), len(j.counts) + len(counts), 1})
	j.counts = append(j.counts, counts...)
}

// Record ends the record, and returns the questions that it answers, from 0
// and in order. They are valid until the next call.
func (j *Judge) Record() []int {
	j.answers = j.answers[:0]
	for _, i := range j.always {
		j.answer(i, j.items-j.unusual[i])
	}
	for _, i := range j.touched {
		if !j.usual[i] {
			j.answer(i, j.unusual[i])
		}
		j.unusual[i] = 0
	}
	for _, i := range j.late {
		q := &j.questions[i]
		if !q.counts {
			j.answer(i, truth(j.values[q.root] != 0))
			continue
		}
		var holding int64
		for _, item := range j.kept {
			j.changed = j.changed[:0]
			j.setCounts(j.counts[item.from:item.to], 1)
			holding += item.times * truth(j.values[q.root] != 0)
			j.setCounts(j.counts[item.from:item.to], 0)
		}
		j.answer(i, holding)
	}
	for _, i := range j.answers {
		j.set(j.answerNodes[i], 0)
	}
	if len(j.kinds) > 0 {
		clear(j.kinds)
	}
	j.items, j.touched, j.kept, j.counts, j.changed = 0, j.touched[:0], j.kept[:0], j.counts[:0], j.changed[:0]
	if len(j.answers) > 1 {
		slices.Sort(j.answers)
	}
	return j.answers
}

// answer sets a question's Z.
func (j *Judge) answer(i int, z int64) {
	if z != 0 {
		j.answers = append(j.answers, i)
		j.set(j.answerNodes[i], z)
	}
}
