package words

import (
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/charset"
	"sigma/internal/records"
)

// A place is where a character lies in the text as stored.
type place struct{ start, end int32 }

// A decodedLine is a line in the one spelling that is analysed: UTF-8 in NFC, with
// the first of two twins, and without variation selectors and soft hyphens.
type decodedLine struct {
	text   []byte
	places []place // of each byte of text

	spareText   []byte
	sparePlaces []place
}

func (d *decodedLine) read(text []byte, span records.Span, enc *charset.Encoding) {
	d.text, d.places = d.text[:0], d.places[:0]
	shift := span.Shift
	for i := span.Start; i < span.End; {
		c := enc.Decode(text[i:span.End], shift)
		at := place{int32(i), int32(i + int(c.Size))}
		i, shift = int(at.end), c.Shift
		switch r := c.Rune; {
		case r == charset.Invalid:
			d.add(utf8.RuneError, at)
		case r < 0: // a shift code
		case isInvisible(r):
			if n := len(d.places); n > 0 {
				d.places[n-1].end = at.end
			}
		default:
			if d.add(firstTwin(r), at); c.Mark != 0 {
				d.add(c.Mark, at)
			}
		}
	}
	if norm.NFC.QuickSpan(d.text) < len(d.text) {
		d.compose()
	}
}

func (d *decodedLine) add(r rune, at place) {
	d.text = utf8.AppendRune(d.text, r)
	for len(d.places) < len(d.text) {
		d.places = append(d.places, at)
	}
}

func (d *decodedLine) compose() {
	text, places := d.spareText[:0], d.sparePlaces[:0]
	for i := 0; i < len(d.text); {
		end := i + norm.NFC.NextBoundary(d.text[i:], true)
		text = norm.NFC.Append(text, d.text[i:end]...)
		for len(places) < len(text) {
			places = append(places, place{d.places[i].start, d.places[end-1].end})
		}
		i = end
	}
	d.spareText, d.sparePlaces, d.text, d.places = d.text, d.places, text, places
}

func isInvisible(r rune) bool {
	return r == 0xAD || r == 0xFEFF || 0xFE00 <= r && r <= 0xFE0F || 0xE0100 <= r && r <= 0xE01EF
}

func firstTwin(r rune) rune {
	if r < utf8.RuneSelf || 0x3041 <= r && r <= 0x9FFF {
		return r
	}
	if twin := charset.Twin(r); twin != 0 {
		return min(r, twin)
	}
	return r
}

// normal returns what a user typed in the spelling of the analysed words.
func normal(text string) string {
	var d decodedLine
	d.read([]byte(text), records.Span{End: len(text)}, charset.UTF8)
	return string(d.text)
}
