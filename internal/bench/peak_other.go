//go:build !unix

package main

import "os"

// peakMemory returns zero: the state of a finished process has no such figure here.
func peakMemory(*os.ProcessState) int64 { return 0 }
