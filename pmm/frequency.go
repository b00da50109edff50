package pmm

import (
	"math/bits"
	"sync"

	"sigma/charset"
)

// frequencies holds, for each byte, a guess at its share of a text in which
// it is worth looking for. It steers the choice of filters, never a result.
type frequencies [256]float64

var knownFrequencies struct {
	sync.Mutex
	of map[*charset.Encoding]*frequencies
}

// frequenciesOf models Japanese and European prose in an encoding. Keywords
// are in the script of their text, so each byte gets the larger of its shares.
func frequenciesOf(enc *charset.Encoding) *frequencies {
	known := &knownFrequencies
	known.Lock()
	defer known.Unlock()
	if f := known.of[enc]; f != nil {
		return f
	}
	japanese, european := model{enc: enc}, model{enc: enc}
	japanese.ranked("の、いたしとてなにかはるでがっもを。らうこれりあすまだくんそきよさ「」つけおどめえみわ", 0.55)
	japanese.spread('ぁ', 'ん', 1, 0.08)
	japanese.spread('ァ', 'ヶ', 1, 0.05)
	japanese.spread('一', '龥', 13, 0.32)
	european.ranked(" etanisrohdlcumg\nfpwb,y.vk", 0.9)
	european.spread(' ', '~', 1, 0.09)
	european.spread('À', 'ÿ', 1, 0.01)

	f := new(frequencies)
	for b := range f {
		f[b] = max(japanese.share(b), european.share(b), 0.001)
		if enc == charset.UTF8 && 0xCE <= b && b <= 0xE1 {
			f[b] = 0.2 // the first byte of a whole alphabet
		}
	}
	if known.of == nil {
		known.of = map[*charset.Encoding]*frequencies{}
	}
	known.of[enc] = f
	return f
}

// of returns the share of the places that hold a byte of h.
func (f *frequencies) of(h halves) float64 {
	sum := 0.0
	for high := h.high; high != 0; high &= high - 1 {
		for low := h.low; low != 0; low &= low - 1 {
			if sum += f[bits.TrailingZeros16(high)<<4|bits.TrailingZeros16(low)]; sum >= 1 {
				return 1
			}
		}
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

func (m *model) share(b int) float64 { return m.counts[b] / max(m.total, 0.1) }
