package source

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// A monitor is a run's lock, with the means to wait for a change under it.
type monitor struct {
	sync.Mutex
	changed sync.Cond
	changes atomic.Uint32
	stopped error // why the run ends early
}

func (m *monitor) signal() {
	m.changes.Add(1)
	m.changed.Broadcast()
}

// stop ends the run. The lock must be held.
func (m *monitor) stop(err error) {
	if m.stopped == nil {
		m.stopped = err
		m.signal()
	}
}

// await returns, holding the lock, once ready is true. If the run has been
// stopped it returns an error, without the lock.
func (m *monitor) await(ready func() bool) error {
	// A chunk takes some tens of microseconds, and so does waking a thread.
	// Spinning for about as long keeps the cores on the work.
	const spins = 200
	m.Lock()
	for spun := 0; m.stopped == nil; {
		if ready() {
			return nil
		}
		if spun == spins {
			m.changed.Wait()
			continue
		}
		seen := m.changes.Load()
		m.Unlock()
		for ; spun < spins && m.changes.Load() == seen; spun++ {
			runtime.Gosched()
		}
		m.Lock()
	}
	m.Unlock()
	return errAbandoned
}
