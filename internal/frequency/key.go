package frequency

import "math/bits"

// A keyLayout makes the counter's keys: the group's number, the item, a zero byte
// and the text's number. So the texts of an item come together, and need no set to
// be counted. Numbers take only the bytes they need, as short keys are counted fastest.
type keyLayout struct{ groupBytes, textBytes int }

func newKeyLayout(groups, texts int) keyLayout {
	width := func(n int) int { return (bits.Len(uint(max(n, 1)-1)) + 7) / 8 }
	l := keyLayout{width(groups), width(texts)}
	if l.textBytes > 0 {
		l.textBytes++ // the zero byte
	}
	return l
}

func appendNumber(key []byte, n, width int) []byte {
	for i := width - 1; i >= 0; i-- {
		key = append(key, byte(n>>(8*i)))
	}
	return key
}

func (l keyLayout) group(key []byte) (n int) {
	for _, b := range key[:l.groupBytes] {
		n = n<<8 | int(b)
	}
	return n
}

func (l keyLayout) text(key []byte) (n int) {
	for _, b := range key[len(key)-l.textBytes:] {
		n = n<<8 | int(b)
	}
	return n
}
