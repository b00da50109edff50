package areas

import (
	"encoding/binary"

	"sigma/areas/internal/disk"
)

// A runCount says who needs a run, and which runs it needs in turn.
type runCount struct {
	references int64
	holds      []uint64
}

func (r runCount) encode() []byte {
	b := binary.AppendUvarint(nil, uint64(r.references))
	for _, run := range r.holds {
		b = binary.BigEndian.AppendUint64(b, run)
	}
	return b
}

func (t tables) count(run uint64) (count runCount, found bool, err error) {
	record, err := t.record(t.bucket(bucketCounts), key64(run))
	if record == "" {
		return runCount{}, false, err
	}
	d := decoder{rest: record}
	for count.references = d.number(); d.more(); {
		count.holds = append(count.holds, d.uint64())
	}
	return count, true, nil
}

// settleReferences brings the counts up to date and frees unreferenced runs.
// It comes last, so a text that only changes its name is never freed.
func (c *change) settleReferences() error {
	for len(c.references) > 0 {
		round := c.references
		c.references = map[uint64]int64{}
		for run, gain := range round {
			if err := c.settle(run, gain); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *change) settle(run uint64, gain int64) error {
	count, found, err := c.count(run)
	switch {
	case err != nil:
		return nil // a run whose count is damaged is kept for good
	case !found && gain > 0:
		return errGone
	case !found:
		return nil
	}
	if count.references += gain; count.references > 0 {
		return c.put(c.bucket(bucketCounts), key64(run), count.encode())
	}
	for _, held := range count.holds {
		c.references[held]--
	}
	if err := c.bucket(bucketCounts).Delete(key64(run)); err != nil {
		return err
	}
	return c.freeRun(key64(run))
}

// freeRun gives back a run's pages. If their headers are damaged it leaves
// them be, so that the file can still be got rid of.
func (c *change) freeRun(key []byte) error {
	runs := c.bucket(bucketRuns)
	run := runs.Bucket(key)
	if run == nil {
		return nil
	}
	if run.Root() != 0 { // otherwise it has no pages of its own
		if err := c.survey(); err != nil || c.pages.bucket(run) != nil {
			return err
		}
		// bbolt reads each page's header through its map, which can bring the
		// whole text into the resident set.
		defer disk.KeepForgetting(c.tx.DB().Info().Data, c.tx.Size())()
	}
	c.touched[binary.BigEndian.Uint64(key)] = true
	return runs.DeleteBucket(key)
}
