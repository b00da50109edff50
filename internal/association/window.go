package association

// A Place is where a word stands in relation to the nodes of its passage. Zero
// is outside every window; a word between two nodes may be both Left and Right.
type Place uint8

const (
	Left  Place = 1 << iota // in the window before a node
	Right                   // in the window after a node
	Node
)

// MarkWindows fills in the places of a passage whose nodes are marked already.
// A window has width words on each side. Other nodes take up room in it, but
// stay nodes.
func MarkWindows(places []Place, width int) {
	reach := 0
	mark := func(i int, side Place) {
		if places[i] == Node {
			reach = width
		} else if reach > 0 {
			places[i] |= side
			reach--
		}
	}
	for i := range places {
		mark(i, Right)
	}
	reach = 0
	for i := len(places) - 1; i >= 0; i-- {
		mark(i, Left)
	}
}
