//go:build !linux

package source

// Only Linux is known to map files faster than it copies them.
type mapping struct{}

func newMapping(Reader, int64) *mapping      { return nil }
func (*mapping) bytes(from, to int64) []byte { return nil }
func (*mapping) forget(int64)                {}
func (*mapping) close()                      {}
