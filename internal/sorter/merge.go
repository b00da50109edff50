package sorter

import (
	"bytes"
	"context"
)

// fanIn returns how many of the first runs can be read together. It allows two
// whatever they need, or there would be no progress.
func fanIn(runs []run, budget int64) int {
	for i, r := range runs {
		if budget -= int64(r.buffer); budget < 0 && i >= 2 {
			return i
		}
	}
	return len(runs)
}

// mergePass replaces the runs by fewer. Joining only neighbours keeps it stable.
func (s *Sorter) mergePass() error {
	to, err := newRunFile(s.budget)
	if err != nil {
		return err
	}
	from := s.spill
	defer from.close()
	s.spill = to
	for runs := from.runs; len(runs) > 0; {
		n := fanIn(runs, s.budget)
		if err := merge(s.ctx, from, runs[:n], to.write); err != nil {
			return err
		}
		if err := to.endRun(); err != nil {
			return err
		}
		runs = runs[n:]
	}
	return nil
}

// A tournament finds the least of its cursors' entries with one comparison for
// each level of a tree, whose nodes remember who lost there.
type tournament struct {
	cursors []cursor
	losers  []int
}

func (t *tournament) beats(i, j int) bool {
	a, b := &t.cursors[i], &t.cursors[j]
	if a.word != b.word {
		return a.word < b.word
	}
	if byte(a.word) == goesOn {
		if order := bytes.Compare(a.key, b.key); order != 0 {
			return order < 0
		}
	}
	return i < j
}

// play fills the tree below a node and returns the winner there.
func (t *tournament) play(node int) int {
	if node >= len(t.cursors) {
		return node - len(t.cursors)
	}
	winner, loser := t.play(2*node), t.play(2*node+1)
	if t.beats(loser, winner) {
		winner, loser = loser, winner
	}
	t.losers[node] = loser
	return winner
}

// replay returns the new winner after the last one has advanced.
func (t *tournament) replay(winner int) int {
	for node := (winner + len(t.cursors)) / 2; node > 0; node /= 2 {
		if t.beats(t.losers[node], winner) {
			winner, t.losers[node] = t.losers[node], winner
		}
	}
	return winner
}

// merge calls f for the entries of one or more runs, in order.
func merge(ctx context.Context, from *runFile, runs []run, f func(entry []byte) error) error {
	t := tournament{make([]cursor, len(runs)), make([]int, len(runs))}
	defer func() {
		for i := range t.cursors {
			release(t.cursors[i].buffer)
		}
	}()
	for i, r := range runs {
		t.cursors[i] = cursor{file: from.file, left: r, buffer: allocate[byte](r.buffer)}
		if err := t.cursors[i].advance(); err != nil {
			return err
		}
	}
	for winner := t.play(1); t.cursors[winner].entry != nil; winner = t.replay(winner) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := f(t.cursors[winner].entry); err != nil {
			return err
		}
		if err := t.cursors[winner].advance(); err != nil {
			return err
		}
	}
	return nil
}
