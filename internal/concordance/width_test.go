package concordance

import (
	"testing"
	"unicode"

	"sigma/internal/terminal"
)

func TestShortcutsAgreeWithTheTerminal(t *testing.T) {
	for r := range rune(0x10000) {
		if _, got := Show(string(r)); unicode.IsGraphic(r) && got != terminal.Width(string(r)) {
			t.Errorf("%U takes %d columns", r, got)
		}
	}
}
