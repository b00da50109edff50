package sortcmd

import (
	"bytes"
	"encoding/binary"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// The first byte of a key that can be missing.
const (
	rankFirst = iota
	rankPresent
	rankLast
)

// An orderer turns a record's keys into one string, whose bytes compare as the
// keys should. Each goroutine needs its own.
type orderer struct {
	keys      []*Key
	collators []*collate.Collator

	canonical, reversed, weights []byte
	buffer                       collate.Buffer
}

func newOrderer(keys []*Key) *orderer {
	o := &orderer{keys: keys, collators: make([]*collate.Collator, len(keys))}
	for i, k := range keys {
		if k.collation != "" && k.collation != jisOrder {
			o.collators[i] = collate.New(language.Make(k.collation))
		}
	}
	return o
}

// byText reports whether a key's order is that of its canonical text.
func (k *Key) byText() bool {
	return !k.desc && !k.right && !k.numeric && !k.reverse && k.collation == ""
}

// appendOrder appends the string for some keys. It returns false if the entry
// is to be dropped, because a numeric key holds no number.
func (o *orderer) appendOrder(dst []byte, values [][]byte) ([]byte, bool) {
	for i, k := range o.keys {
		start, present := len(dst), values[i] != nil
		if k.canBeMissing() {
			dst = append(dst, rankPresent)
		}
		body := len(dst)
		if k.numeric {
			dst, present = appendNumber(dst, values[i])
		} else if present {
			dst = o.appendText(dst, i, values[i])
		}
		switch {
		case present && k.desc:
			invert(dst[body:])
		case present:
		case k.missing == missingDrop:
			return dst, false
		case k.missing == missingFirst:
			dst = append(dst[:start], rankFirst)
		default:
			dst = append(dst[:start], rankLast)
		}
	}
	return dst, true
}

func (o *orderer) appendText(dst []byte, key int, text []byte) []byte {
	k := o.keys[key]
	last := key == len(o.keys)-1 && !k.desc
	if last && k.byText() {
		return appendCanonical(dst, text)
	}
	o.canonical = appendCanonical(o.canonical[:0], text)
	text = o.canonical
	if k.right {
		// As if padded on the left: the shorter comes first.
		text = bytes.TrimLeft(text, " \u3000")
		dst = binary.BigEndian.AppendUint32(dst, countLetters(text))
	}
	if k.reverse {
		o.reversed = reverseLetters(o.reversed, text)
		text = o.reversed
	}
	if k.collation == jisOrder {
		o.weights = appendJISOrder(o.weights[:0], text)
		dst = appendEnded(dst, o.weights)
	} else if c := o.collators[key]; c != nil {
		o.buffer.Reset()
		dst = appendEnded(dst, c.Key(&o.buffer, text))
	}
	// The text follows the weights, so that different words are never counted as one.
	if last {
		return append(dst, text...)
	}
	return appendEnded(dst, text)
}

// appendEnded appends a string and an end that is less than any more of it.
func appendEnded(dst, s []byte) []byte {
	for {
		i := bytes.IndexByte(s, 0)
		if i < 0 {
			return append(append(dst, s...), 0, 0)
		}
		dst, s = append(append(dst, s[:i]...), 0, 0xFF), s[i+1:]
	}
}

func invert(s []byte) {
	for i := range s {
		s[i] = ^s[i]
	}
}

func countLetters(text []byte) (n uint32) {
	for at := 0; at < len(text); at = letterEnd(text, at) {
		n++
	}
	return n
}

// reverseLetters writes text backwards into buffer. Marks stay after their letters.
func reverseLetters(buffer, text []byte) []byte {
	buffer = append(buffer[:0], text...)
	for at := 0; at < len(text); {
		end := letterEnd(text, at)
		copy(buffer[len(text)-end:], text[at:end])
		at = end
	}
	return buffer
}
