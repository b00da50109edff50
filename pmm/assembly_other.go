//go:build !amd64 || purego

package pmm

const hasVectors = false

func (t *teddy) findVectors(places []int32, text []byte, from, to int) int {
	return t.findPlain(places, text, from, to)
}

func walkFour(words []uint32, texts *[laneCount][]byte, states *[laneCount]uint32) int {
	return walkFourPlain(words, texts, states)
}
