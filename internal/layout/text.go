package layout

import (
	"bytes"

	"sigma/charset"
)

// nearFields is how far Text counts separators anew for each field. Beyond it,
// a walk over all the fields would take quadratic time.
const nearFields = 8

// Text is Field for a caller that wants only the bytes. In a plain table it
// keeps no note of the fields that it passes, which makes it much quicker.
func (v *View) Text(n int) ([]byte, charset.Shift) {
	b := v.batch
	if n == 0 || n > nearFields || !v.direct || v.enc != b.Encoding || v.separator == 0 || v.layout.options.CSV || v.layout.options.Spec != "" {
		value, _ := v.Field(n)
		return value.Bytes, value.Shift
	}
	text := b.Bytes[v.record.Start:v.record.End]
	for {
		end := bytes.IndexByte(text, v.separator)
		switch n--; {
		case end < 0 && n > 0:
			return nil, 0
		case end < 0:
			return text, 0
		case n == 0:
			return text[:end], 0
		}
		text = text[end+1:]
	}
}
