package disk

import "time"

// KeepForgetting calls Forget every millisecond until stop is called. The map
// must stay in place until then.
func KeepForgetting(address uintptr, size int64) (stop func()) {
	done := make(chan struct{})
	go func() {
		ticks := time.NewTicker(time.Millisecond)
		defer ticks.Stop()
		for {
			select {
			case <-ticks.C:
				Forget(address, size)
			case <-done:
				return
			}
		}
	}()
	return func() { done <- struct{}{} }
}
