package charset

// Detection is a contest. Each reading of the bytes pays for every character
// about as many bits as it is surprising in real text (see cost.go), and the
// cheapest wins. A reading that falls far behind is out, so that a clear case
// ends after a few dozen characters.

const (
	decisiveLead = 128 // bits
	narrowLead   = 4   // bits; below this, the runner-up is a rival

	// A file is not given up as binary on fewer bytes, if it has more: text may
	// begin with a patch of rubbish.
	binarySample = 512
	manyControls = 24 // more than a few stray ones
)

// The readings, by their place in a contest. The earlier wins a tie.
const (
	asUTF8 = iota
	asShiftJIS
	asEUCJP
	asWindows1252
	asJIS
	asUTF16LE
	asUTF16BE
	asBinary
)

// A reading is the running score of one encoding.
type reading struct {
	cost  int
	pos   int // where its next unit begins, from the start of the round
	out   bool
	last  class // of the character before
	code  rune  // the character before, where a cost depends on it
	shift Shift

	// UTF-8 only; see utf8Cost.
	flawed bool // it has had a stray byte
	doubt  int  // the cost that is due if it ever has one
}

type contest struct {
	readings [asBinary + 1]reading
	left     int // readings that are not out
	weighed  int // bytes
	controls int // bytes among them that text seldom has
}

// newContest starts each reading with a handicap for how rare such files are.
func newContest() contest {
	return contest{left: asBinary + 1, readings: [...]reading{
		asUTF8:        {cost: 0},
		asShiftJIS:    {cost: 1},
		asEUCJP:       {cost: 2},
		asWindows1252: {cost: 2},
		asJIS:         {cost: 8},
		asUTF16LE:     {cost: 10},
		asUTF16BE:     {cost: 11},
		asBinary:      {cost: 16},
	}}
}

func (c *contest) decided() bool { return c.left == 1 }

// weigh scores the units that begin in data[:n]; they may end beyond it.
func (c *contest) weigh(data []byte, n int) {
	for i := range c.readings {
		r := &c.readings[i]
		if r.out {
			continue
		}
		switch i {
		case asUTF8:
			r.weighUTF8(data, n)
		case asShiftJIS:
			r.weighShiftJIS(data, n)
		case asEUCJP:
			r.weighEUCJP(data, n)
		case asWindows1252:
			r.weighWindows1252(data, n)
		case asJIS:
			r.weighJIS(data, n)
		case asUTF16LE:
			r.weighUTF16(UTF16LE, data, n)
		case asUTF16BE:
			r.weighUTF16(UTF16BE, data, n)
		case asBinary:
			c.controls += r.weighBinary(data[:n])
		}
		r.pos -= n
	}
	c.weighed += n
	c.eliminate()
}

// eliminate puts out the readings that are far behind.
func (c *contest) eliminate() {
	best := c.bestText(-1)
	lead := c.readings[best].cost
	sampled := c.weighed >= binarySample
	binary := &c.readings[asBinary]
	switch {
	case binary.out:
	case sampled && c.looksBinary():
		c.left = 1
		return
	case c.controls*64 >= c.weighed && best < asUTF16LE:
		// Too many control bytes to say yet.
	case sampled || binary.cost > lead+decisiveLead:
		binary.out = true
		c.left--
	}
	for i := range asBinary {
		if r := &c.readings[i]; !r.out && r.cost > lead+decisiveLead {
			r.out = true
			c.left--
		}
	}
}

// bestText returns the cheapest text reading still in, other than except, or -1.
func (c *contest) bestText(except int) int {
	best := -1
	for i := range asBinary {
		if r := &c.readings[i]; !r.out && i != except && (best < 0 || r.cost < c.readings[best].cost) {
			best = i
		}
	}
	return best
}

// looksBinary asks for control bytes, not just the lowest cost, so that text in
// an encoding that is not in the contest is still text. Many of them suffice,
// unless UTF-16 explains them: noise is fair Shift_JIS, and programs hold prose.
func (c *contest) looksBinary() bool {
	binary, best := &c.readings[asBinary], c.bestText(-1)
	switch {
	case binary.out || c.controls*50 < c.weighed:
		return false
	case best < asUTF16LE && c.controls >= manyControls && c.controls*16 >= c.weighed:
		return true
	}
	return binary.cost < c.readings[best].cost
}

// ignoresPlain reports whether plain bytes cost all remaining readings the same.
func (c *contest) ignoresPlain() bool {
	r := &c.readings
	return r[asUTF16LE].out && r[asUTF16BE].out && r[asBinary].out && (r[asJIS].out || r[asJIS].shift <= shiftRoman)
}

// skip passes over a run of plain bytes, which is longer than any unit.
func (c *contest) skip() {
	for i := range c.readings {
		r := &c.readings[i]
		r.cost -= r.pos * costASCII // the others get these bytes for nothing
		r.pos, r.last = 0, classOther
	}
}

func (c *contest) guess() Guess {
	if c.looksBinary() {
		return Guess{Encoding: UTF8, Binary: true}
	}
	encodings := [...]*Encoding{
		asUTF8: UTF8, asShiftJIS: ShiftJIS, asEUCJP: EUCJP, asWindows1252: Windows1252,
		asJIS: ISO2022JP, asUTF16LE: UTF16LE, asUTF16BE: UTF16BE,
	}
	best := c.bestText(-1)
	guess := Guess{Encoding: encodings[best]}
	// ASCII with a control byte or a terminal's escapes reads the same in the
	// others, so they are no rivals.
	if best == asUTF8 && c.readings[asUTF8].code == 0 {
		return guess
	}
	if next := c.bestText(best); next >= 0 && c.readings[next].cost < c.readings[best].cost+narrowLead {
		guess.Rival = encodings[next]
	}
	return guess
}
