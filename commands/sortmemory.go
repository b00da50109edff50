package commands

import (
	"fmt"
	"slices"
	"strconv"

	"sigma/areas"
	"sigma/internal/sorter"
)

const (
	sortMemoryKey = "sort-memory"
	// leastSortMemory catches a size whose unit was forgotten.
	leastSortMemory = 1 << 20
)

func sortMemorySetting() profileSetting {
	return profileSetting{
		name: "MEMORY", meaning: "bytes of memory for SORT", inBytes: true,
		get: func(s *areas.Settings) int64 {
			if n, err := strconv.ParseInt(s.Other[sortMemoryKey], 10, 64); err == nil {
				return n
			}
			return sorter.DefaultMemory
		},
		set: func(s *areas.Settings, n int64) {
			s.Other[sortMemoryKey] = strconv.FormatInt(max(n, leastSortMemory), 10)
		},
	}
}

func sortMemoryFlag(field *int64) param {
	set := func(value string) error {
		n, ok := sortMemorySetting().parse(fold(value))
		if !ok || n < leastSortMemory {
			return fmt.Errorf("%q is no size of 1M or more; write one such as 256M or 2G", value)
		}
		*field = n
		return nil
	}
	return param{into: target{set: set}, flag: "memory", value: "SIZE", help: "use a temporary file beyond this much memory, such as 256M"}
}

// profiledSortMemory returns PROFILE's budget, or 0 for the default where a
// one-line command over external files must leave the database closed.
func (c *call) profiledSortMemory(inputs []*input) (int64, error) {
	stored := func(in *input) bool {
		kind := in.file.Kind()
		return kind != areas.External && kind != areas.Standard && kind != areas.Terminal
	}
	if !c.inShell && !slices.ContainsFunc(inputs, stored) {
		return 0, nil
	}
	settings, err := c.store.Settings(c.ctx)
	if err != nil {
		return 0, err
	}
	return sortMemorySetting().get(&settings), nil
}
