package sorter

// prefetch starts to load a slot without waiting for it, as a read would.
//
//go:noescape
func prefetch(s *slot)
