//go:build unix

package commands

import (
	"syscall"
	"time"
)

// cpuTime returns the processor time used so far, on all cores; 0 if unknown.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
