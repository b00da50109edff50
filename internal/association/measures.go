// Package association measures how strongly a word is drawn to another word, or
// to one of two sets of texts. docs/statistics.md has the formulas.
package association

import "math"

// A Contrast is how often a word occurs in two samples that share no token: two
// sets of texts, or the windows around a node and the rest of the text.
type Contrast struct {
	Count, Size           int64 // in the sample under study
	OtherCount, OtherSize int64
}

// Expected returns what Count would be if the word were spread evenly.
func (c Contrast) Expected() float64 {
	return float64(c.Size) * float64(c.Count+c.OtherCount) / float64(c.Size+c.OtherSize)
}

// MI returns the pointwise mutual information in bits. Count must not be zero.
func (c Contrast) MI() float64 { return math.Log2(float64(c.Count) / c.Expected()) }

// TScore returns the t-score. Count must not be zero.
func (c Contrast) TScore() float64 {
	return (float64(c.Count) - c.Expected()) / math.Sqrt(float64(c.Count))
}

// LogLikelihood returns G² over all four cells, negated if the word is rarer
// than expected, so that a ranking does not mix attraction with avoidance.
func (c Contrast) LogLikelihood() float64 {
	all, word := float64(c.Size+c.OtherSize), float64(c.Count+c.OtherCount)
	cell := func(observed, row int64, column float64) float64 {
		if observed == 0 {
			return 0
		}
		return float64(observed) * math.Log(float64(observed)*all/(float64(row)*column))
	}
	g := 2 * (cell(c.Count, c.Size, word) + cell(c.Size-c.Count, c.Size, all-word) +
		cell(c.OtherCount, c.OtherSize, word) + cell(c.OtherSize-c.OtherCount, c.OtherSize, all-word))
	return math.Copysign(g, float64(c.Count)-c.Expected())
}

// LogDice returns the logDice of the word and a node that occurs nodes times.
func (c Contrast) LogDice(nodes int64) float64 {
	return 14 + math.Log2(2*float64(c.Count)/float64(nodes+c.Count+c.OtherCount))
}

// LogRatio returns the binary logarithm of the ratio of the two rates. A count
// of zero is taken as one half. Neither sample may be empty.
func (c Contrast) LogRatio() float64 {
	rate := max(float64(c.Count), 0.5) / float64(c.Size)
	other := max(float64(c.OtherCount), 0.5) / float64(c.OtherSize)
	return math.Log2(rate / other)
}

// SimpleMaths returns the ratio of the rates per million, with a positive
// smoothing added to both.
func (c Contrast) SimpleMaths(smoothing float64) float64 {
	return (PerMillion(c.Count, c.Size) + smoothing) / (PerMillion(c.OtherCount, c.OtherSize) + smoothing)
}

// PerMillion returns a rate, which is zero in an empty sample.
func PerMillion(count, size int64) float64 {
	if size == 0 {
		return 0
	}
	return float64(count) * 1e6 / float64(size)
}
