// Package plot draws where a word falls in each work, and bars that compare
// groups of works, as text for a terminal and as SVG.
package plot

import (
	"strconv"
	"strings"

	"sigma/internal/terminal"
)

// Slices is how finely a Strip divides its work. Memory thus depends on the
// number of works, not of hits.
const Slices = 600

// A Strip shows the hits in one work.
type Strip struct {
	Label  string
	Count  int64
	slices [Slices]int64
}

// Add counts a hit at an offset in a work of the given size.
func (s *Strip) Add(offset, size int64) {
	s.Count++
	s.slices[min(offset*Slices/max(size, 1), Slices-1)]++
}

// Parts returns the hits in each of n equal parts of the work. They are exactly
// equal if n divides Slices.
func (s *Strip) Parts(n int) []int {
	parts := make([]int, n)
	for i, hits := range s.slices {
		parts[i*n/Slices] += int(hits)
	}
	return parts
}

// A Bar stands for a group of works. Its length shows the rate, since groups
// differ in size.
type Bar struct {
	Label string
	Count int64
	Rate  float64 // per million characters
}

const (
	labelColumns = 30
	rateName     = "per million characters"
)

func (b Bar) rate() string { return strconv.FormatFloat(b.Rate, 'f', 1, 64) }

// shares returns the length of each bar as a fraction of the longest.
func shares(bars []Bar) []float64 {
	highest := 0.0
	for _, b := range bars {
		highest = max(highest, b.Rate)
	}
	shares := make([]float64, len(bars))
	for i, b := range bars {
		if b.Rate > 0 {
			shares[i] = b.Rate / highest
		}
	}
	return shares
}

// fit shortens a label in the middle, since the volumes of a work and the files
// of a folder differ at the end.
func fit(label string, columns int) string {
	label = terminal.Visible(strings.ToValidUTF8(label, "\uFFFD"))
	if terminal.Width(label) <= columns {
		return label
	}
	runes := []rune(label)
	head, tail := 0, len(runes)
	for terminal.Width(string(runes[tail-1:])) <= columns/3 {
		tail--
	}
	end := "..." + string(runes[tail:])
	for terminal.Width(string(runes[:head+1])+end) <= columns {
		head++
	}
	return string(runes[:head]) + end
}
