//go:build !purego

package utf8check

import (
	"unicode/utf8"

	"golang.org/x/sys/cpu"
)

// The method is Keiser and Lemire's. Three look-ups, by both halves of a byte
// and the high half of the next, each give the faults that the pair may show;
// it shows those on which all agree.
const (
	short      = 1 << iota // a lead byte, then no continuation
	long                   // ASCII, then a continuation
	overlong3              // E0 80-9F
	large                  // F4 and above, then 90-BF
	surrogate              // ED A0-BF
	overlong2              // C0 or C1
	fourBytes              // F0 80-8F is overlong; F5 and above with 80-8F is too large
	continuing             // two continuations: right only two or three bytes after a long lead

	always = short | long | continuing
	beyond = always | large | fourBytes
	follow = long | overlong2 | continuing
)

var faults = [3][16]byte{
	{long, long, long, long, long, long, long, long, continuing, continuing, continuing, continuing,
		short | overlong2, short, short | overlong3 | surrogate, short | large | fourBytes},
	{always | overlong3 | overlong2 | fourBytes, always | overlong2, always, always, always | large, beyond, beyond, beyond,
		beyond, beyond, beyond, beyond, beyond, beyond | surrogate, beyond, beyond},
	{short, short, short, short, short, short, short, short,
		follow | overlong3 | fourBytes, follow | overlong3 | large, follow | surrogate | large, follow | surrogate | large,
		short, short, short, short},
}

func valid(text []byte) bool {
	if len(text) < 48 || !cpu.X86.HasAVX2 {
		return utf8.Valid(text)
	}
	// The vectors judge each byte by the three before it, so the first and the
	// last character are left to the library.
	head, tail := 3, len(text)-1
	for head < 8 && !utf8.RuneStart(text[head]) {
		head++
	}
	for tail > len(text)-8 && !utf8.RuneStart(text[tail]) {
		tail--
	}
	return validVectors(text, &faults) && utf8.Valid(text[:head]) && utf8.Valid(text[tail:])
}

// validVectors checks every byte from the fourth on. The text must have 35.
//
//go:noescape
func validVectors(text []byte, faults *[3][16]byte) bool
