package formula

// A circuit holds the value of every node. Nearly all counts are 0 in any one
// item, so a change is carried up from the operands that it touches, and only
// as far as it makes a difference. A thousand questions then cost little more
// than the few that a record concerns.
type circuit struct {
	nodes  []node
	values []int64
	// tallies holds the true operands of an opAny and the false ones of an opAll.
	tallies []int32
	// A keyword's or question's first node, and each node's next; -1 ends a list.
	countNodes, answerNodes, sameNode []int32

	changed []int // the questions whose value has changed, perhaps twice
}

func newCircuit(s *Set) circuit {
	c := circuit{
		nodes: s.nodes, values: make([]int64, len(s.nodes)), tallies: make([]int32, len(s.nodes)), sameNode: make([]int32, len(s.nodes)),
		countNodes: emptyLists(s.keywords), answerNodes: emptyLists(len(s.questions)),
	}
	for id, n := range s.nodes {
		switch n.op {
		case opCount:
			c.sameNode[id], c.countNodes[n.number] = c.countNodes[n.number], int32(id)
		case opAnswer:
			c.sameNode[id], c.answerNodes[n.number] = c.answerNodes[n.number], int32(id)
		case opConstant:
			c.values[id] = n.number
		default:
			c.values[id] = c.compute(int32(id))
		}
		if n.parent < 0 {
			continue
		}
		switch parent := s.nodes[n.parent].op; {
		case parent == opSum:
			c.values[n.parent] += c.values[id]
		case parent == opAny && c.values[id] != 0, parent == opAll && c.values[id] == 0:
			c.tallies[n.parent]++
		}
	}
	return c
}

func emptyLists(n int) []int32 {
	lists := make([]int32, n)
	for i := range lists {
		lists[i] = -1
	}
	return lists
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// compute returns the value of an operator. That of a sum is kept up by set.
func (c *circuit) compute(id int32) int64 {
	n := &c.nodes[id]
	a, b := c.values[n.left], c.values[n.right]
	switch n.op {
	case opAny:
		return truth(c.tallies[id] > 0)
	case opAll:
		return truth(c.tallies[id] == 0)
	case opNot:
		return truth(a == 0)
	case opNegate:
		return -a
	case opTimes:
		return a * b
	case opDivide:
		if b == 0 {
			return 0
		}
		return a / b
	case opEqual:
		return truth(a == b)
	case opUnequal:
		return truth(a != b)
	case opLess:
		return truth(a < b)
	case opAtMost:
		return truth(a <= b)
	case opGreater:
		return truth(a > b)
	case opAtLeast:
		return truth(a >= b)
	}
	return c.values[id]
}

// set gives a value to each operand in the list that begins with first.
func (c *circuit) set(first int32, value int64) {
	for operand := first; operand >= 0; operand = c.sameNode[operand] {
		for id, now := operand, value; c.values[id] != now; {
			before := c.values[id]
			c.values[id] = now
			if id = c.nodes[id].parent; id < 0 {
				c.changed = append(c.changed, int(^id))
				break
			}
			switch c.nodes[id].op {
			case opSum:
				now = c.values[id] + now - before
				continue
			case opAny:
				c.tallies[id] += int32(truth(now != 0) - truth(before != 0))
			case opAll:
				c.tallies[id] += int32(truth(now == 0) - truth(before == 0))
			}
			now = c.compute(id)
		}
	}
}
