// Package utf8check validates UTF-8 with vector instructions. The standard
// library is quick on ASCII only, and would be the slowest step in printing
// Japanese.
package utf8check

// Valid is utf8.Valid.
func Valid(text []byte) bool { return valid(text) }
