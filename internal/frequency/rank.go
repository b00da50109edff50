package frequency

import (
	"context"
	"encoding/binary"
	"slices"

	"sigma/internal/sorter"
)

// batchRows is how many rows go to the sorter at a time.
const batchRows = 8 << 10

// A Ranking orders rows within each group: the most frequent first, and ties as
// they were added. It must be closed.
type Ranking struct {
	top    int
	sorter *sorter.Sorter
	batch  sorter.Batch
	added  int
	groups []string

	// best has, in ascending order, the highest counts of the latest group. It
	// spares the sorter the rows that cannot reach the top.
	best       []int64
	key, value []byte
}

// mostBest is the longest top for which keeping best in order pays.
const mostBest = 10_000

// NewRanking returns a Ranking of the first top rows of each group, or with 0 of all.
func NewRanking(ctx context.Context, top int, memory int64) *Ranking {
	return &Ranking{top: top, sorter: sorter.New(ctx, sorter.Options{Memory: memory})}
}

// Add takes a row. Rows must come in the order of Counts.Each.
func (r *Ranking) Add(row Row) error {
	if len(r.groups) == 0 || r.groups[len(r.groups)-1] != row.Group {
		r.groups, r.best = append(r.groups, row.Group), r.best[:0]
	}
	if !r.mayReachTop(row.Count) {
		return nil
	}
	r.key = binary.BigEndian.AppendUint32(r.key[:0], uint32(len(r.groups)-1))
	r.key = binary.BigEndian.AppendUint64(r.key, ^uint64(row.Count))
	r.value = append(binary.AppendUvarint(r.value[:0], uint64(row.Works)), row.Item...)
	r.batch.Add(r.key, r.value)
	if r.added++; r.added%batchRows == 0 {
		return r.sorter.Add(&r.batch)
	}
	return nil
}

func (r *Ranking) mayReachTop(count int64) bool {
	if r.top == 0 || r.top > mostBest {
		return true
	}
	if len(r.best) == r.top {
		if count <= r.best[0] {
			return false
		}
		r.best = r.best[1:]
	}
	i, _ := slices.BinarySearch(r.best, count)
	r.best = slices.Insert(r.best, i, count)
	return true
}

// Empty reports whether no row has been added.
func (r *Ranking) Empty() bool { return r.added == 0 }

// Each calls f for the rows in order, until it fails.
func (r *Ranking) Each(f func(Row) error) error {
	if err := r.sorter.Add(&r.batch); err != nil {
		return err
	}
	shown := make([]int, len(r.groups))
	return r.sorter.EachAhead(func(key, value []byte) error {
		group := binary.BigEndian.Uint32(key)
		if shown[group]++; r.top > 0 && shown[group] > r.top {
			return nil
		}
		works, size := binary.Uvarint(value)
		return f(Row{Group: r.groups[group], Item: value[size:], Count: int64(^binary.BigEndian.Uint64(key[4:])), Works: int64(works)})
	})
}

// Close gives back the memory and the temporary file.
func (r *Ranking) Close() { r.sorter.Close() }
