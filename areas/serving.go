package areas

import (
	"errors"
	"sync"
	"time"
)

// writerGap is longer than any pause between a waiting writer's tries for the lock.
const writerGap = 12 * time.Millisecond

// YieldToWriters gives back each read lock, and holds up the Store's readers
// until a waiting process can have taken it. A Store that is read without a
// break must call it regularly, or nobody else could ever write.
func (s *Store) YieldToWriters() {
	var group sync.WaitGroup
	for _, db := range s.databases() {
		group.Go(func() {
			db.mu.Lock()
			defer db.mu.Unlock()
			if db.snapshot != nil {
				db.closeSnapshot()
				time.Sleep(writerGap)
			}
		})
	}
	group.Wait()
}

// NeedsPassnumber reports whether err is for want of the right pass number.
func NeedsPassnumber(err error) bool {
	_, isLocked := errors.AsType[locked](err)
	return isLocked || errors.Is(err, ErrPassnumber)
}
