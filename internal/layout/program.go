package layout

import (
	"fmt"
	"slices"
)

// The limits on a Spec, which keep its program small.
const (
	maxDelimiters = 256
	maxPlaces     = 2000 // delimiters, with each R n written out
	maxStates     = 2 * maxPlaces
	maxLinks      = 200_000
)

// A program is a Spec as an automaton whose steps are delimiters. So a choice
// is never guessed at: the ways that begin alike are followed together.
type program struct {
	delimiters []*delimiter
	start      *state

	// These are looked for whatever the state.
	streamEnds, recordEnds, recordStarts []*delimiter

	hasStart, counted bool // it has an RS; it has a count
}

// A state is a set of places in the Spec that the cuts so far may have led to.
type state struct {
	edges    []edge
	resumes  *state // what is expected after a record that ended here by its count
	complete bool   // a record may end here without a delimiter
	last     bool   // nothing can follow but the Spec's beginning
	seeking  bool   // text before the next delimiter belongs to no record
}

// An edge is a delimiter that a state expects.
type edge struct {
	*delimiter
	to    *state
	again bool // it begins the Spec anew
}

func compile(spec string) (*program, error) {
	p := parser{text: spec}
	root, err := p.group(0, 0, 0)
	if err != nil {
		return nil, err
	}
	var g graph
	whole := g.add(root)
	switch {
	case g.tooLarge != nil:
		return nil, p.errorf(g.tooLarge.at, "with its repetitions written out, the layout is too large; the limit is %d delimiters", maxPlaces)
	case !root.consumes():
		return nil, p.errorf(0, "the layout can consume nothing, and would never get past a record")
	}
	prog := &program{delimiters: p.delimiters}
	for _, d := range p.delimiters {
		prog.hasStart = prog.hasStart || d.role == startsRecord
		prog.counted = prog.counted || d.count != 0
		switch {
		case d.regex == nil:
		case d.role == endsStream:
			prog.streamEnds = append(prog.streamEnds, d)
		case d.role == endsRecord:
			prog.recordEnds = append(prog.recordEnds, d)
		case d.role == startsRecord:
			prog.recordStarts = append(prog.recordStarts, d)
		}
	}
	if !prog.build(&g, whole) {
		return nil, p.errorf(0, "the layout has too many ways that begin alike")
	}
	return prog, nil
}

// A graph has a place for each delimiter of a Spec, and knows which can follow which.
type graph struct {
	places   []*delimiter
	follow   [][]int
	work     int
	tooLarge *node
}

// A fragment is the places at which a part of the graph is entered and left.
type fragment struct {
	first, last []int
	optional    bool
}

func (g *graph) add(n *node) fragment {
	f := g.addOnce(n)
	if n.times == anyNumber {
		g.link(n, f.last, f.first)
		f.optional = f.optional || n.optional()
	}
	for i := 1; i < n.times && g.tooLarge == nil; i++ {
		f = g.then(n, f, g.addOnce(n))
	}
	return f
}

func (g *graph) addOnce(n *node) fragment {
	if g.work++; g.tooLarge == nil && (g.work > maxLinks || len(g.places) == maxPlaces) {
		g.tooLarge = n
	}
	if g.tooLarge != nil || n.only(endsStream) {
		return fragment{optional: true}
	}
	if n.delimiter != nil {
		place := []int{len(g.places)}
		g.places, g.follow = append(g.places, n.delimiter), append(g.follow, nil)
		return fragment{first: place, last: place}
	}
	f := fragment{optional: !n.choice}
	for _, part := range n.parts {
		if !n.choice {
			f = g.then(n, f, g.add(part))
		} else if !part.only(endsStream) {
			next := g.add(part)
			f = fragment{slices.Concat(f.first, next.first), slices.Concat(f.last, next.last), f.optional || next.optional}
		}
	}
	return f
}

func (g *graph) then(n *node, a, b fragment) fragment {
	g.link(n, a.last, b.first)
	f := fragment{a.first, b.last, a.optional && b.optional}
	if a.optional {
		f.first = slices.Concat(a.first, b.first)
	}
	if b.optional {
		f.last = slices.Concat(a.last, b.last)
	}
	return f
}

func (g *graph) link(n *node, from, to []int) {
	if g.work += len(from) * len(to); g.work > maxLinks {
		g.tooLarge = n
		return
	}
	for _, place := range from {
		g.follow[place] = append(g.follow[place], to...)
	}
}

// build makes the states, and reports whether they are few enough.
func (p *program) build(g *graph, whole fragment) bool {
	known := map[string]*state{}
	var states []*state
	var sets [][]int
	edgesTo := func(next []int) (edges []edge) {
		slices.Sort(next)
		next = slices.Compact(next)
		for _, d := range p.delimiters {
			var set []int
			for _, place := range next {
				if g.places[place] == d {
					set = append(set, place)
				}
			}
			if set == nil {
				continue
			}
			key := fmt.Sprint(set)
			if known[key] == nil {
				known[key] = new(state)
				states, sets = append(states, known[key]), append(sets, set)
			}
			edges = append(edges, edge{delimiter: d, to: known[key]})
		}
		return edges
	}
	p.start = &state{edges: edgesTo(slices.Clone(whole.first))}
	p.classify(p.start)
	for i := 0; i < len(states) && len(states) <= maxStates; i++ {
		s := states[i]
		var next []int
		for _, place := range sets[i] {
			next = append(next, g.follow[place]...)
			s.complete = s.complete || slices.Contains(whole.last, place)
		}
		s.edges, s.last = edgesTo(next), len(next) == 0
		for _, e := range p.start.edges {
			if e.again = true; s.complete && !s.expects(e.delimiter) {
				s.edges = append(s.edges, e)
			}
		}
		p.classify(s)
	}
	for _, s := range states {
		s.resumes = &state{seeking: true}
		for _, e := range s.edges {
			if e.role == startsRecord && !e.again {
				s.resumes.edges = append(s.resumes.edges, e)
			}
		}
		if s.resumes.edges == nil {
			s.resumes = p.start
		}
	}
	return len(states) <= maxStates
}

func (p *program) classify(s *state) {
	s.seeking = true
	for _, e := range s.edges {
		if e.role.ends() || e.role == skips && !p.hasStart {
			s.seeking = false
		}
	}
	if slices.ContainsFunc(s.edges, func(e edge) bool { return e.role == startsRecord }) {
		s.complete = true
	}
}

func (s *state) expects(d *delimiter) bool {
	return slices.ContainsFunc(s.edges, func(e edge) bool { return e.delimiter == d })
}
