package areas

import (
	"bytes"
	"io"

	"sigma/charset"
)

const (
	markBits  = 0b0111
	binaryBit = 0b1000
)

// Encoding returns what was detected, or given, when a stored file was
// written. Other files have no remembered encoding.
func (f File) Encoding() (guess charset.Guess, ok bool) {
	if f.usual != 0 {
		return charset.Guess{Encoding: usualEncodings()[f.usual-1]}, true
	}
	d := f.storedField(tagEncoding)
	flags, name, rival := d.byte(), d.string(), d.string()
	if name == "" {
		return charset.Guess{}, false
	}
	guess = charset.Guess{BOM: int(flags & markBits), Binary: flags&binaryBit != 0}
	guess.Encoding = lookupEncoding(name)
	if rival != "" {
		guess.Rival = lookupEncoding(rival)
	}
	return guess, guess.Encoding != nil
}

func usualEncodings() [3]*charset.Encoding {
	return [...]*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP}
}

// usualEncodingOf gives File.usual for an encoding field. It is 0 unless the
// field says no more than the name of a usual encoding.
func usualEncodingOf(d decoder) uint8 {
	flags, name, rival := d.byte(), d.string(), d.string()
	for i, usual := range usualEncodings() {
		if flags == 0 && rival == "" && usual.Name() == name {
			return uint8(i + 1)
		}
	}
	return 0
}

// lookupEncoding returns nil for an encoding that only a newer program knows.
func lookupEncoding(name string) *charset.Encoding {
	// This runs for each file of a search, and Lookup normalises its argument.
	for _, usual := range usualEncodings() {
		if usual.Name() == name {
			return usual
		}
	}
	encoding, _ := charset.Lookup(name)
	return encoding
}

func encodeGuess(guess charset.Guess) []byte {
	flags := byte(guess.BOM) & markBits
	if guess.Binary {
		flags |= binaryBit
	}
	b := []byte{flags}
	for _, encoding := range []*charset.Encoding{guess.Encoding, guess.Rival} {
		name := ""
		if encoding != nil {
			name = encoding.Name()
		}
		b = appendString(b, name)
	}
	return b
}

// detect finds a text's encoding or, if that is given, only its byte-order mark.
func detect(content io.ReaderAt, size int64, given *charset.Encoding) (charset.Guess, error) {
	if given == nil {
		return charset.DetectReader(content, 0, size)
	}
	guess, mark := charset.Guess{Encoding: given}, given.BOM()
	head := make([]byte, len(mark))
	n, err := content.ReadAt(head, 0)
	if err != nil && err != io.EOF {
		return charset.Guess{}, err
	}
	if bytes.Equal(head[:n], mark) {
		guess.BOM = n
	}
	return guess, nil
}
