//go:build !purego

package pmm

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// findVectors is find for a whole number of strides. It may write up to a
// stride of places beyond those that it counts.
func (t *teddy) findVectors(places []int32, text []byte, from, to int) int {
	_, _ = places[to-from+stride-1], text[to+windowSize-1]
	switch {
	case t.literal && t.probes == 2:
		return equal2(t, &places[0], &text[0], from, to)
	case t.literal:
		return equal4(t, &places[0], &text[0], from, to)
	case t.probes == 2:
		return teddy2(t, &places[0], &text[0], from, to)
	case t.probes == 3:
		return teddy3(t, &places[0], &text[0], from, to)
	}
	return teddy4(t, &places[0], &text[0], from, to)
}

//go:noescape
func equal2(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func equal4(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func teddy2(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func teddy3(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func teddy4(t *teddy, places *int32, text *byte, from, to int) int
