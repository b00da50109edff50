package markup

import (
	"bytes"
	"slices"
	"strings"
)

// isPunctuation reports whether the sign after the letter at i is an apostrophe
// or a comma after all. The notation writes ś and s'il alike, so the word decides.
// The text is all that stands between 〔 and 〕.
func isPunctuation(text []byte, i int) bool {
	letter, sign := text[i]|0x20, text[i+1]
	if sign != '\'' && sign != ',' {
		return false
	}
	var before, after byte
	if i > 0 && isWordByte(text[i-1]) {
		before = text[i-1] | 0x20
	}
	if i+2 < len(text) && isASCIILetter(text[i+2]) {
		after = text[i+2] | 0x20
	}
	rest := wordAt(text, i+2)
	switch {
	case sign == ',' && after == 0:
		return !(letter == 'c' && i+2 == len(text)) && !isOnlyCandidate(text, i)
	case sign == ',':
		return letter == 't' && isOneOf(before, "fhst") // German endings, before a forgotten blank
	case isOneOf(letter, "aeiouy"):
		return letter == 'u' && before == 'q' // qu'il
	case slices.Contains(englishEndings, strings.ToLower(rest)):
		return true
	case isOneOf(after, "aeiouyh"):
		// Mostly an elision. Sanskrit has ś here, and macrons, which French has not.
		return letter != 's' || before == 0 && !strings.Contains(rest, "_") && !isOnlyCandidate(text, i)
	case after == 0:
		return before == 0 || opensQuote(text[:i]) || isOneOf(letter, "lmrs") && !isOnlyCandidate(text, i)
	}
	return false
}

var englishEndings = []string{"s", "t", "d", "m", "ll", "re", "ve"}

// isOnlyCandidate reports whether text is one word with no sign but that after
// i. Its brackets would be pointless unless that sign is an accent.
func isOnlyCandidate(text []byte, i int) bool {
	for at, b := range text {
		if at != i+1 && !isASCIILetter(b) {
			return false
		}
	}
	return true
}

func opensQuote(text []byte) bool {
	return hasPrefix(text, "'") || bytes.Contains(text, []byte(" '"))
}

// wordAt returns the letters and accents from an offset on.
func wordAt(text []byte, from int) string {
	const longest = 64 // so that one endless word takes linear time
	end := from
	for end < min(len(text), from+longest) && isWordByte(text[end]) {
		end++
	}
	return string(text[from:end])
}

func isASCIILetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

func isWordByte(b byte) bool { return isASCIILetter(b) || isOneOf(b, "_^~`&/") }

func isOneOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }
