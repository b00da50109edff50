package layout

import (
	"bytes"

	"sigma/internal/pattern"
)

// findSeparator returns what separates the cells of a CSV text, or 0 if its
// first row is not all there yet. If that row only declares it, end is after it.
func findSeparator(signs []byte, width int, final bool) (separator byte, end int) {
	var quoted, begun bool
	var counts [256]int
	for end = 0; end < len(signs); end++ {
		c := signs[end]
		if (c == '\n' || c == '\r') && !quoted {
			if begun {
				break
			}
			continue
		}
		begun = begun || c != 0x80
		if c == '"' {
			quoted = !quoted
		} else if !quoted {
			counts[c]++
		}
	}
	if end == len(signs) && !final && end < patientSize {
		return 0, 0
	}
	if separator = declaredSeparator(signs[:end], width); separator != 0 {
		return separator, end
	}
	switch {
	case counts['\t'] > 0 && counts['\t'] >= max(counts[','], counts[';']):
		return '\t', 0 // names hold commas more often than tabs, so tabs win a tie
	case counts[';'] > counts[',']:
		return ';', 0
	}
	return ',', 0
}

// declaredSeparator returns the sign in a line such as Excel's sep=; or 0.
func declaredSeparator(signs []byte, width int) byte {
	var line [len("sep=;")]byte
	if len(signs) != len(line)*width {
		return 0
	}
	for i := range line {
		line[i] = signs[i*width]
	}
	if !bytes.EqualFold(line[:4], []byte("sep=")) || line[4] == '"' {
		return 0
	}
	return singleByte(pattern.Literal(string(line[4:])))
}
