package association

import (
	"math"
	"testing"
)

// The values come from Python's decimal module, with G² in its entropy form.
func TestMeasures(t *testing.T) {
	for _, test := range []struct {
		c    Contrast
		want [6]float64
	}{
		{Contrast{30, 1000, 70, 99000}, [6]float64{4.9069, 5.2947, 156.4030, 12.2630, 5.4070, 42.3701}},
		{Contrast{1, 500, 400, 20000}, [6]float64{-3.2899, -8.7805, -13.3561, 6.0313, -3.3219, 0.1000}},
		{Contrast{5, 5, 0, 12}, [6]float64{1.7655, 1.5784, 20.5971, 10.6077, 4.5850, 1000001.0000}},
		{Contrast{35, 112289776, 263, 1559716979}, [6]float64{0.8064, 2.5332, 9.9761, 11.4927, 0.8863, 1.1224}},
	} {
		c := test.c
		for i, got := range []float64{c.MI(), c.TScore(), c.LogLikelihood(), c.LogDice(100), c.LogRatio(), c.SimpleMaths(1)} {
			if !(math.Abs(got-test.want[i]) < 0.00006) {
				t.Errorf("%v, measure %d: got %.5f, want %.4f", c, i, got, test.want[i])
			}
		}
	}
}

func TestWindowsThatCoverEverything(t *testing.T) {
	if got := (Contrast{Count: 3, Size: 3}).LogLikelihood(); got != 0 {
		t.Errorf("got %v", got)
	}
}
