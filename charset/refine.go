package charset

import (
	"io"
	"iter"
	"unicode/utf8"
)

// refineSample is how many bytes are searched for signs of an encoding outside
// the contest. Searching a whole file would cost as much as a search in it.
const refineSample = 1 << 10

// refine corrects the contest's guess from a sample that begins between units.
// If cut is set, the file goes on after the sample.
func refine(guess Guess, sample []byte, cut bool) Guess {
	e := guess.Encoding
	if guess.Binary || e != ShiftJIS && e != EUCJP && e != Windows1252 {
		return guess
	}
	if cut {
		whole, _ := e.Sync(sample, 0, len(sample))
		sample = sample[:whole]
	}
	if rival := foreignRival(sample); rival != nil {
		guess.Rival = rival
		return guess
	}
	return guess.Widen(sample)
}

// Widen returns g, changed from [ShiftJIS] or [EUCJP] to its JIS X 0213
// counterpart if text is valid only in that. Detection looks for such codes in
// one kilobyte only; a caller that holds the whole text can do better.
//
// Codes that Windows leaves to the user's own characters only make a Rival.
func (g Guess) Widen(text []byte) Guess {
	return g.widen(func(yield func([]byte) bool) { yield(text) })
}

// WidenReader is [Guess.Widen] for a whole file, read in pieces. It leaves alone
// a text that looks Chinese or Korean, whose codes JIS X 0213 would also accept.
func (g Guess) WidenReader(r io.ReaderAt, size int64) (Guess, error) {
	switch g.Rival {
	case nil, ShiftJIS, EUCJP, ShiftJIS2004, EUCJIS2004, Windows1252, UTF8:
	default:
		return g, nil
	}
	buffer := readBuffers.Get().(*[maxRead]byte)
	defer readBuffers.Put(buffer)
	var failure error
	wide := g.widen(func(yield func([]byte) bool) {
		for at := int64(0); at < size; {
			piece := buffer[:min(size-at, maxRead)]
			if n, err := r.ReadAt(piece, at); n < len(piece) {
				failure = err
				return
			}
			if at+int64(len(piece)) < size {
				whole, _ := g.Encoding.Sync(piece, 0, len(piece))
				piece = piece[:whole]
			}
			if at += int64(len(piece)); !yield(piece) {
				return
			}
		}
	})
	return wide, failure
}

// widen goes through the pieces of a text once, and again if it lacks codes.
func (g Guess) widen(pieces iter.Seq[[]byte]) Guess {
	var wider *Encoding
	switch g.Encoding {
	case ShiftJIS:
		wider = ShiftJIS2004
	case EUCJP:
		wider = EUCJIS2004
	default:
		return g
	}
	var standard, private bool
	for piece := range pieces {
		var users bool
		if standard, users = g.Encoding.missingCodes(piece); standard {
			break
		}
		private = private || users
	}
	if !standard && !private {
		return g
	}
	for piece := range pieces {
		if !wider.valid(piece) {
			return g
		}
	}
	if standard {
		g.Encoding, g.Rival = wider, nil
	} else {
		g.Rival = wider
	}
	return g
}

// missingCodes reports whether text has units that e, ShiftJIS or EUCJP, cannot
// read: outside the area for users' characters, and inside it.
func (e *Encoding) missingCodes(text []byte) (standard, private bool) {
	shiftJIS := e == ShiftJIS
	for i := 0; i < len(text); {
		b := text[i]
		switch {
		case b < utf8.RuneSelf, shiftJIS && isKanaByte(b):
			i++
			continue
		case i+1 == len(text):
		case shiftJIS && (b-0x89 < 0x98-0x89 || isUsualPlace(shiftJISPlace(b, text[i+1]))),
			!shiftJIS && isUsualPlace(int(b)-0xA0, int(text[i+1])-0xA0):
			i += 2
			continue
		}
		c := e.Decode(text[i:], 0)
		if c.Rune == Invalid {
			if !shiftJIS || b < 0xF0 || b > 0xF9 {
				return true, private
			}
			private = true
		}
		i += c.Size
	}
	return false, private
}

// isUsualPlace reports whether a place is in one of JIS X 0208's full runs. It
// spares most texts the building of a table.
func isUsualPlace(row, cell int) bool {
	switch row {
	case 1:
		return true
	case 2:
		return cell <= 14
	case 3:
		return 16 <= cell && cell <= 25 || isLetter(byte(cell+0x20))
	case 4:
		return cell <= 83
	case 5:
		return cell <= 86
	case 47:
		return cell <= 51
	}
	return 16 <= row && row <= 83
}

func (e *Encoding) valid(text []byte) bool {
	for len(text) > 0 {
		c := e.Decode(text, 0)
		if c.Rune == Invalid {
			return false
		}
		text = text[c.Size:]
	}
	return true
}
