//go:build !amd64

package sorter

import "runtime"

// prefetch reads a slot, so that it is in the cache when it is needed.
func prefetch(s *slot) { runtime.KeepAlive(s.count == 0) }
