package layout

import (
	"encoding/binary"
	"fmt"

	"sigma/charset"
)

// takeCount deals with the bytes that a delimiter counts.
func (k *specCutter) takeCount(c *choice) bool {
	size, from := c.count, k.at
	if size == countInText {
		if size, from = 0, from+2; from <= len(k.text) && k.layout.options.BigEndian {
			size = int(binary.BigEndian.Uint16(k.text[k.at:]))
		} else if from <= len(k.text) {
			size = int(binary.LittleEndian.Uint16(k.text[k.at:]))
		}
	}
	if from+size > len(k.text) {
		if !k.open {
			k.at = c.start
			k.begin() // so that the skip is tried again, or reported
		}
		if !k.final {
			return false
		}
		k.flag(Broken, c.start, fmt.Sprintf("the count of %s runs %d bytes past the end", c.written, from+size-len(k.text)))
		k.at = min(from, len(k.text))
		k.show(len(k.text))
		k.finish()
		k.state = k.program.start
		return true
	}
	k.at = from // the count is no text, and has no shift codes
	switch c.role {
	case startsRecord:
		k.counted, k.text, k.final = true, k.text[:from+size], true
	case startsField:
		k.show(from + size)
		k.closeField(false)
	default:
		k.at += size
	}
	if c.role == startsRecord || k.enc != charset.UTF8 {
		k.forget()
	}
	return true
}
