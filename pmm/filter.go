package pmm

// A filter finds the places at which a match may have its window: the few
// bytes of it that are easiest to recognise. It has two stages, each optional.
// Both look at bytes alone, so the machine has the last word.
type filter struct {
	// A match begins from nearest to farthest bytes before its window.
	nearest, farthest int
	letters           int // and at most so many characters, not counting marks

	teddy *teddy  // the first stage; nil lets every place through
	hash  *hasher // the keys of the windows, if they can be listed
	sieve bool    // they are the second stage
}

// windowSize is the most bytes that a stage looks at.
const windowSize = 16

// earliest returns the first place at which a match with its window at the
// given place can begin. Marks make farthest many times the usual distance, so
// in UTF-8 it pays to count the letters that are there.
func (f *filter) earliest(text []byte, window int, utf8 bool) int {
	limit := max(window-f.farthest, 0)
	if !utf8 {
		return limit
	}
	at := window
	for letters := f.letters; letters > 0 && at > limit; {
		if at--; text[at]&0xC0 != 0x80 && surelyNoMark(text, at) {
			letters--
		}
	}
	return at
}

// find returns the places from from up to to that pass, in order, and how many
// passed the first stage. Those too near the end of text to be tested pass.
func (f *filter) find(scratch *[]int32, text []byte, from, to int) (places []int32, sifted int) {
	if from >= to {
		return nil, 0
	}
	// The vector routines write whole groups, beyond the last place.
	if need := to - from + 2*stride; cap(*scratch) < need {
		*scratch = make([]int32, max(need, 2*cap(*scratch)))
	}
	places = (*scratch)[:cap(*scratch)]
	tested := min(max(len(text)-windowSize, from), to)
	n := 0
	switch {
	case f.teddy != nil:
		n = f.teddy.find(places, text, from, tested)
		if f.sieve {
			sifted, n = n, f.hash.sift(places[:n], text)
		}
	case f.sieve:
		n = f.hash.scan(places, text, from, tested)
		sifted = (to - from) / 4
	default:
		tested = from
	}
	if f.sieve {
		n = f.hash.confirm(places[:n], text)
	}
	for at := tested; at < to; at++ {
		places[n] = int32(at)
		n++
	}
	return places[:n], sifted
}
