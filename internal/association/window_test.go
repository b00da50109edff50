package association

import (
	"slices"
	"testing"
)

func TestWindowsOverlapAndEndWithThePassage(t *testing.T) {
	places := []Place{0, 0, 0, Node, 0, 0, 0, Node, Node, 0}
	MarkWindows(places, 2)
	want := []Place{0, Left, Left, Node, Right, Left | Right, Left, Node, Node, Right}
	if !slices.Equal(places, want) {
		t.Errorf("got %v, want %v", places, want)
	}
}
