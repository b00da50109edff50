package commands

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel does n jobs on all cores, until ctx ends, and returns each job's
// error. Workers are numbered from 0, below both n and GOMAXPROCS.
func inParallel(ctx context.Context, n int, job func(worker, i int) error) []error {
	errs := make([]error, n)
	do := func(worker, i int) {
		defer func() {
			// The guard in call.perform does not reach other goroutines.
			if cause := recover(); cause != nil {
				errs[i] = fmt.Errorf("internal error: %v", cause)
			}
		}()
		errs[i] = job(worker, i)
	}
	var next atomic.Int64
	var group sync.WaitGroup
	for worker := range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				do(worker, i)
			}
		})
	}
	group.Wait()
	return errs
}
