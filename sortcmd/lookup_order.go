package sortcmd

// reorders reports whether a key has another order than that of code points.
func (k *Key) reorders() bool {
	return k.desc || k.right || k.numeric || k.reverse || k.collation != ""
}

// newOrder returns one goroutine's function that appends the bytes by which a
// key is compared. In the default order they are its canonical spelling.
func (t *Table) newOrder() func(dst, key []byte) []byte {
	return appendCanonical
}
