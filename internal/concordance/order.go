package concordance

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// An Order is the keys that lines are sorted by. With none, it is text order.
type Order []sortKey

// A sortKey is a side of the line.
type sortKey struct{ side byte }

// ParseOrder reads a list of left, right and match.
func ParseOrder(list string) (order Order, err error) {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.ToUpper(strings.TrimSpace(name))
		if name != "LEFT" && name != "RIGHT" && name != "MATCH" {
			return nil, fmt.Errorf("%q is no sort key", name)
		}
		order = append(order, sortKey{name[0]})
	}
	return order, nil
}

// AppendKey appends bytes that compare as the lines do.
func (o Order) AppendKey(dst []byte, l Line) []byte {
	for _, k := range o {
		switch k.side {
		case 'L':
			for s := l.Left; s != ""; {
				_, size := utf8.DecodeLastRuneInString(s)
				dst, s = append(dst, s[len(s)-size:]...), s[:len(s)-size]
			}
		case 'M':
			dst = append(dst, l.Match...)
		default:
			dst = append(dst, l.Right...)
		}
		dst = append(dst, 0)
	}
	return dst
}
