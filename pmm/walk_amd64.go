//go:build !purego

package pmm

// walkFour is in assembly because the compiler runs out of registers. It checks
// no bounds: every word of a table is an offset in that table.
//
//go:noescape
func walkFour(words []uint32, texts *[laneCount][]byte, states *[laneCount]uint32) int
