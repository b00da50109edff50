package sortcmd

import (
	"strings"
	"testing"
)

func TestSettledSpanAgreesWithTheBitmap(t *testing.T) {
	for r := range rune(0x10100) {
		text := []byte(strings.Repeat("a", int(r%3)) + strings.Repeat("あ", int(r%29)) + string(r) + strings.Repeat("é猫", 12))
		if got, want := settledSpan(text, 0), settled().span(text, 0); got != want {
			t.Fatalf("%U: got %d, want %d", r, got, want)
		}
	}
}
