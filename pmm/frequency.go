package pmm

import (
	"math/bits"

	"sigma/charset"
	"sigma/internal/pattern"
)

// frequencies holds, for each byte, a guess at its share of a text in which
// it is worth looking for. It steers the choice of filters, never a result.
type frequencies [256]float64

// mostlyJapanese guesses the language of a text from what is looked for in it.
func mostlyJapanese(cells []pattern.Cell) bool {
	balance := 0
	for _, c := range cells {
		if len(c.Spellings) == 0 || len(c.Spellings[0][0]) == 0 {
			continue
		}
		if c.Spellings[0][0][0][0] >= 0x2E80 {
			balance += 2
		} else {
			balance--
		}
	}
	return balance > 0
}

// frequenciesOf models Japanese or European prose in an encoding.
func frequenciesOf(enc *charset.Encoding, japanese bool) *frequencies {
	m := model{enc: enc}
	if japanese {
		m.ranked("の、いたしとてなにかはるでがっもを。らうこれりあすまだくんそきよさ「」つけおどめえみわ", 0.55)
		m.spread('ぁ', 'ん', 1, 0.08)
		m.spread('ァ', 'ヶ', 1, 0.05)
		m.spread('一', '龥', 13, 0.3)
		m.spread(' ', '~', 1, 0.02)
	} else {
		m.ranked(" etanisrohdlcumg\nfpwb,y.vk", 0.9)
		m.spread(' ', '~', 1, 0.09)
		m.spread('À', 'ÿ', 1, 0.01)
	}
	f := new(frequencies)
	for b := range f {
		f[b] = max(m.counts[b]/max(m.total, 0.1), 0.0005)
		if enc == charset.UTF8 && !japanese && 0xCE <= b && b <= 0xE1 {
			f[b] = 0.2 // the first byte of a whole alphabet
		}
	}
	return f
}

// of returns the share of the places that hold a byte of the set.
func (f *frequencies) of(set *byteSet) float64 {
	sum := 0.0
	for high, lows := range set {
		for ; lows != 0; lows &= lows - 1 {
			sum += f[high<<4|bits.TrailingZeros16(lows)]
		}
	}
	return min(sum, 1)
}

// ofKeys returns the share of the places at which one of the keys stands.
func (f *frequencies) ofKeys(keys []key) (sum float64) {
	seen := map[[4]byte]bool{}
	for i := range keys {
		k := &keys[i]
		// Longer keys are too rare to matter, and short ones are often equal.
		if k.size > 3 || seen[[4]byte(k.bytes[:])] {
			continue
		}
		seen[[4]byte(k.bytes[:])] = true
		share := 1.0
		for _, b := range k.bytes[:k.size] {
			share *= f[b]
		}
		sum += share
	}
	return sum
}

// A model counts the bytes of weighted characters.
type model struct {
	enc    *charset.Encoding
	counts [256]float64
	total  float64
	codes  []charset.Code
}

func (m *model) add(r rune, weight float64) {
	if m.codes = m.enc.AppendCodes(m.codes[:0], r, 0); len(m.codes) > 0 {
		for _, b := range m.codes[0].Bytes[:m.codes[0].Len] {
			m.counts[b] += weight
			m.total += weight
		}
	}
}

// ranked shares a weight among characters that are given most frequent first.
func (m *model) ranked(chars string, weight float64) {
	runes := []rune(chars)
	sum := 0.0
	for i := range runes {
		sum += 1 / float64(i+4)
	}
	for i, r := range runes {
		m.add(r, weight/sum/float64(i+4))
	}
}

// spread shares a weight evenly among every step-th character from lo to hi.
func (m *model) spread(lo, hi, step rune, weight float64) {
	for r := lo; r <= hi; r += step {
		m.add(r, weight/float64((hi-lo)/step+1))
	}
}
