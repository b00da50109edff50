package charset

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
)

func mustEncode(t testing.TB, e *Encoding, text string) []byte {
	t.Helper()
	out, s, err := e.AppendEncoded(nil, text, 0)
	if err != nil {
		t.Fatal(err)
	}
	return e.AppendShift(out, s, 0)
}

// convertBy converts text in writes of the given size.
func convertBy(size int, from, to *Encoding, text []byte) (out string, invalid int64, err error) {
	var buf bytes.Buffer
	c := NewConverter(&buf, from, to)
	for ; len(text) > 0 && err == nil; text = text[min(size, len(text)):] {
		_, err = c.Write(text[:min(size, len(text))])
	}
	err = c.Close()
	return buf.String(), c.Invalid(), err
}

func TestConverter(t *testing.T) {
	for _, tc := range []struct {
		from, to *Encoding
		in, want string
		invalid  int64
	}{
		{UTF8, ISO2022JP, "あ\nｱ¥鷗", "\x1b$B$\"\x1b(B\n\x1b(I1\x1b(J\\\x1b$(Dl?\x1b(B", -1},
		{UTF8, ShiftJIS, "か\u3099\u301C", "\x82\xaa\x81\x60", -1},
		{UTF8, Windows1252, "a\u0308", "\xe4", -1},
		{UTF8, mustLookup(t, "big5"), "E\u0302\u0304", "\x88\x62", -1},
		{ShiftJIS, EUCJP, "\x81\x60\x81\xca", "\xa1\xc1\xa2\xcc", -1},
		{ShiftJIS, ShiftJIS, "\xee\xe0\xff", "\xee\xe0\xff", -1},
		{ShiftJIS, UTF8, "\x82\xa0\xff\n\x82", "あ\xff\n\x82", 2},
		{UTF8, UTF16BE, "a\xff", "\x00a\xff\xfd", 1},
		{UTF16LE, UTF8, "a\x00\x00\xd8", "a\uFFFD", 2},
	} {
		for _, size := range []int{1, 2, 3, 100} {
			got, invalid, err := convertBy(size, tc.from, tc.to, []byte(tc.in))
			if got != tc.want || invalid != tc.invalid || err != nil {
				t.Errorf("%s to %s, %q by %d: got %q, %d, %v", tc.from.name, tc.to.name, tc.in, size, got, invalid, err)
			}
		}
	}
}

func TestConverterNamesTheSourceOffset(t *testing.T) {
	text := mustEncode(t, EUCJP, strings.Repeat("森", 40000)+"鷗")
	_, _, err := convertBy(len(text), EUCJP, ShiftJIS, text)
	if e, ok := errors.AsType[*UnencodableError](err); !ok || *e != (UnencodableError{'鷗', 80000, ShiftJIS}) {
		t.Errorf("got %v", err)
	}
}

func TestRoundTrips(t *testing.T) {
	text := strings.Repeat("駅前の古本屋で、ｶﾀﾛｸﾞを3冊買った。 A\\B~\r\n", 900)
	all := []*Encoding{UTF8, ShiftJIS, EUCJP, ISO2022JP, UTF16LE, UTF16BE, mustLookup(t, "gb18030")}
	for _, from := range all {
		in := mustEncode(t, from, text)
		for _, to := range all {
			if got, _, err := convertBy(40001, from, to, in); err != nil || got != string(mustEncode(t, to, text)) {
				t.Errorf("%s to %s differs (%v)", from.name, to.name, err)
			}
		}
	}
}

func TestBulkAndStreamingAgreeWithDecode(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for _, e := range multiByte(t) {
		for range 500 {
			text := awkwardBytes(rng)
			var want []rune
			var s Shift
			first := -1
			for p := 0; p < len(text); {
				c := e.Decode(text[p:], s)
				if c.Rune == Invalid && first < 0 {
					first = p
				}
				if c.Rune != ShiftCode {
					want = append(want, c.Rune)
				}
				if c.Mark != 0 {
					want = append(want, c.Mark)
				}
				p, s = p+c.Size, c.Shift
			}
			if got, after, invalid := e.AppendUTF8(nil, text, 0); string(got) != string(want) || after != s || invalid != first {
				t.Fatalf("%s %q: got %q, %d, %d", e.name, text, got, after, invalid)
			}
			if e == UTF16LE {
				continue
			}
			got, invalid, err := convertBy(1+rng.IntN(5), e, UTF16LE, text)
			if got != string(mustEncode(t, UTF16LE, string(want))) || invalid != int64(first) || err != nil {
				t.Fatalf("%s %q: streamed %q, %d, %v", e.name, text, got, invalid, err)
			}
		}
	}
}

func BenchmarkAppendUTF8(b *testing.B) {
	text := mustEncode(b, ShiftJIS, strings.Repeat(japaneseSample, 500))
	var out []byte
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		out, _, _ = ShiftJIS.AppendUTF8(out[:0], text, 0)
	}
}
