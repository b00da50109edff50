// Package shard divides texts among the shards of a job, and reads and writes
// the parts that hold their results.
package shard

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxShards is the greatest N.
const MaxShards = 100_000

// A Place is shard I of N, counted from 1. The zero Place is no shard.
type Place struct{ I, N int }

// ParsePlace reads I/N.
func ParsePlace(s string) (Place, error) {
	before, after, _ := strings.Cut(s, "/")
	i, errI := strconv.Atoi(before)
	n, errN := strconv.Atoi(after)
	if errI != nil || errN != nil || i < 1 || i > n || n > MaxShards {
		return Place{}, fmt.Errorf("%q is not I/N, with I from 1 to N and N at most %d", s, MaxShards)
	}
	return Place{i, n}, nil
}

func (p Place) String() string { return fmt.Sprintf("%d/%d", p.I, p.N) }
