package formula

import "slices"

// A need is keywords of which one must occur for a node not to be 0.
type need struct {
	keywords []int
	weight   int // of them all, or -1 if the node may be true without any
}

// Needs returns keywords of which a record must have one to answer any question,
// as light as it can find. A keyword of weight -1 cannot be used. It returns
// false if there are none.
func (s *Set) Needs(weigh func(keyword int) int) ([]int, bool) {
	none := need{weight: -1}
	either := func(a, b need) need {
		if a.weight < 0 || b.weight < 0 {
			return none
		}
		return need{append(a.keywords, b.keywords...), a.weight + b.weight}
	}
	both := func(a, b need) need {
		if a.weight < 0 || 0 <= b.weight && b.weight < a.weight {
			return b
		}
		return a
	}
	zero := newCircuit(s) // a node that is true without hits needs none
	needs := make([]need, len(s.nodes))
	begun := make([]bool, len(s.nodes))
	weights := map[int]int{}
	for id, n := range s.nodes {
		switch n.op {
		case opConstant:
		case opCount:
			k := int(n.number)
			if _, ok := weights[k]; !ok {
				weights[k] = weigh(k)
			}
			needs[id] = need{[]int{k}, weights[k]}
		case opAnswer:
			needs[id] = needs[s.questions[n.number].root]
			needs[id].keywords = slices.Clip(needs[id].keywords)
		case opAny, opAll, opSum: // gathered from their operands, below
		case opNegate, opDivide:
			needs[id] = needs[n.left]
		case opTimes:
			needs[id] = both(needs[n.left], needs[n.right])
		default:
			// A comparison keeps its value for as long as its operands keep theirs.
			needs[id] = either(s.needToChange(needs, n.left), s.needToChange(needs, n.right))
		}
		if zero.values[id] != 0 {
			needs[id] = none
		}
		if n.parent < 0 {
			continue
		}
		switch parent := s.nodes[n.parent].op; {
		case parent != opAny && parent != opAll && parent != opSum:
		case !begun[n.parent]:
			needs[n.parent], begun[n.parent] = needs[id], true
		case parent == opAll:
			needs[n.parent] = both(needs[n.parent], needs[id])
		default:
			needs[n.parent] = either(needs[n.parent], needs[id])
		}
	}
	var all need
	for _, q := range s.questions {
		all = either(all, needs[q.root])
	}
	slices.Sort(all.keywords)
	return slices.Compact(all.keywords), all.weight >= 0
}

// needToChange returns what an operand needs to differ from its value without hits.
func (s *Set) needToChange(needs []need, id int32) need {
	if s.nodes[id].op == opConstant {
		return need{}
	}
	return needs[id]
}
