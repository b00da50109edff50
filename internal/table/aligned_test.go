package table

import (
	"strings"
	"testing"
)

func TestLargeTextTableSpills(t *testing.T) {
	var out strings.Builder
	w, long := NewWriter(&out, Text, "n", "text"), strings.Repeat("猫", 1000)
	const rows = 7000
	for n := range rows {
		w.Int(int64(n))
		w.String(long)
	}
	spilled := w.aligned.spill != nil
	err := w.Close()
	lines := strings.Split(out.String(), "\n")
	if err != nil || !spilled || len(lines) != rows+1 || lines[0] != "   0  "+long || lines[rows-1] != "6999  "+long {
		t.Errorf("%d lines, spilled %v, %v", len(lines), spilled, err)
	}
}
