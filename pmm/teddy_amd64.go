//go:build !purego

package pmm

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// findVectors is find for a whole number of strides. It may write up to a
// stride of places beyond those that it counts.
func (t *teddy) findVectors(places []int32, text []byte, from, to int) int {
	_, _ = places[to-from+stride-1], text[to+windowSize-1]
	routine := [...]func(*teddy, *int32, *byte, int, int) int{teddy2, teddy3, teddy4}
	switch {
	case t.literal:
		routine[0], routine[1], routine[2] = equal2, equal3, equal4
	case t.single:
		routine[0], routine[1], routine[2] = sets2, sets3, sets4
	}
	return routine[t.probes-2](t, &places[0], &text[0], from, to)
}

//go:noescape
func equal2(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func equal3(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func equal4(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func teddy2(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func teddy3(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func teddy4(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func sets2(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func sets3(t *teddy, places *int32, text *byte, from, to int) int

//go:noescape
func sets4(t *teddy, places *int32, text *byte, from, to int) int
