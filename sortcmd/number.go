package sortcmd

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The first byte of a number's order.
const (
	negative = iota
	zero
	positive
)

const (
	minusSigns = "-\u2212\uFF0D"
	points     = ".\uFF0E"
	commas     = ",\uFF0C"
)

// appendNumber appends the order of the first number in text, and reports
// whether there is one. It is exact at any length: the sign, the count of
// digits before the point, and the digits without idle zeros.
func appendNumber(dst, text []byte) ([]byte, bool) {
	at := bytes.IndexFunc(text, unicode.IsDigit)
	if at < 0 {
		return dst, false
	}
	before, rest := text[:at], text[at:]
	// The point of ".5" is one, but not that of "No.5".
	if r, size := utf8.DecodeLastRune(before); strings.ContainsRune(points, r) {
		if r, _ = utf8.DecodeLastRune(before[:at-size]); !unicode.IsLetter(r) && !strings.ContainsRune(points, r) {
			before, rest = text[:at-size], text[at-size:]
		}
	}

	start := len(dst)
	dst = append(dst, positive, 0, 0, 0, 0)
	digits := len(dst)
	dst, rest = appendDigits(dst, rest)
	for {
		group, ok := cutOneOf(rest, commas)
		longer, after := appendDigits(dst, group)
		if !ok || len(longer) != len(dst)+3 {
			break
		}
		dst, rest = longer, after
	}
	dst = append(dst[:digits], bytes.TrimLeft(dst[digits:], "0")...)
	binary.BigEndian.PutUint32(dst[start+1:], uint32(len(dst)-digits))
	if fraction, ok := cutOneOf(rest, points); ok {
		dst, _ = appendDigits(dst, fraction)
	}
	if dst = dst[:digits+len(bytes.TrimRight(dst[digits:], "0"))]; len(dst) == digits {
		return append(dst[:start], zero), true
	}
	dst = append(dst, 0)
	if sign, _ := utf8.DecodeLastRune(before); strings.ContainsRune(minusSigns, sign) {
		dst[start] = negative
		invert(dst[start+1:])
	}
	return dst, true
}

func cutOneOf(text []byte, chars string) (rest []byte, ok bool) {
	if r, size := utf8.DecodeRune(text); strings.ContainsRune(chars, r) {
		return text[size:], true
	}
	return nil, false
}

// appendDigits appends the digits that text begins with, of any script, in ASCII.
func appendDigits(dst, text []byte) (out, rest []byte) {
	for {
		r, size := utf8.DecodeRune(text)
		if !unicode.IsDigit(r) {
			return dst, text
		}
		// Unicode has every script's digits in a row, from zero.
		first := r
		for unicode.IsDigit(first - 1) {
			first--
		}
		dst, text = append(dst, '0'+byte((r-first)%10)), text[size:]
	}
}
