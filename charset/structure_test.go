package charset

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf8"
)

// multiByte has every structure; the other encodings are like Windows1252.
func multiByte(t testing.TB) []*Encoding {
	all := []*Encoding{UTF8, ShiftJIS, EUCJP, ISO2022JP, UTF16LE, UTF16BE, Windows1252, ShiftJIS2004, EUCJIS2004}
	for _, name := range []string{"gbk", "gb18030", "big5", "euc-kr"} {
		all = append(all, mustLookup(t, name))
	}
	return all
}

func mustLookup(t testing.TB, name string) *Encoding {
	t.Helper()
	e, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// awkwardBytes returns bytes that are rich in the edge cases of all encodings.
func awkwardBytes(rng *rand.Rand) []byte {
	pieces := []string{
		"\x1b", "\x1b(", "\x1b$", "\x1b$(", "\x1b(B", "\x1b(J", "\x1b(I", "\x1b$B", "\x1b$@", "\x1b$(D",
		"\n", "\r", " ", "0", "B", "\\", "~", "\x7f", "\x80", "\x81", "\x8e", "\x8f", "\xa1", "\xfe", "\xff",
		"\xd8", "\xdc", "猫", "𠮷", "\x81\x30\x81\x30", "\xa4\xa2\xa4\xa4\xa4\xa6\xa4\xa8\xa4", "$\"$$$&$($*$",
	}
	var text []byte
	for range rng.IntN(24) {
		switch n := rng.IntN(200); {
		case n == 0:
			text = append(text, bytes.Repeat([]byte{'0'}, 200+rng.IntN(600))...)
		case n < 30:
			text = append(text, byte(rng.Uint32()))
		default:
			text = append(text, pieces[rng.IntN(len(pieces))]...)
		}
	}
	return text
}

func shiftsOf(e *Encoding) Shift {
	if e == ISO2022JP {
		return shiftCount
	}
	return 1
}

// checkStructure holds Step and Sync to the units that Decode finds.
func checkStructure(t *testing.T, e *Encoding, text []byte, start Shift) {
	t.Helper()
	st, s := State(start), start
	for p := 0; p < len(text); {
		c := e.Decode(text[p:], s)
		for i := range c.Size {
			if at, shift := e.Sync(text, start, p+i); at != p || shift != s {
				// In these two, a code cut short is several invalid units, but goes on for Sync.
				cutShort := e.isUTF16() && p == len(text)-1 && at == p-2 || e == UTF8 && at < p && !utf8.FullRune(text[at:])
				if !cutShort {
					t.Fatalf("%s %q: Sync(%d) = %d, %d; want %d, %d", e.name, text, p+i, at, shift, p, s)
				}
			}
			before := st
			var role Role
			st, role = e.Step(st, text[p+i])
			begins := role == First || role == Broken || role == Shifting && before < State(shiftCount)
			exempt := e == UTF8 && c.Rune == Invalid || e.isUTF16() && i == 2
			if st >= 32 || begins != (i == 0) && !exempt {
				t.Fatalf("%s %q: byte %d has role %d, state %d", e.name, text, p+i, role, st)
			}
		}
		if c.Rune != Invalid && st != State(c.Shift) {
			t.Fatalf("%s %q: state %d after the unit at %d, in shift %d", e.name, text, st, p, c.Shift)
		}
		p, s = p+c.Size, c.Shift
	}
}

func TestStepAndSyncAgreeWithDecode(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, e := range multiByte(t) {
		for range 2000 {
			checkStructure(t, e, awkwardBytes(rng), Shift(rng.IntN(int(shiftsOf(e)))))
		}
	}
}

func TestSyncAtEndIsASafeCut(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, e := range multiByte(t) {
		for range 3000 {
			text := awkwardBytes(rng)
			end := rng.IntN(len(text) + 1)
			cut, s := e.Sync(text[:end], 0, end)
			got, after, _ := e.AppendUTF8(nil, text[:cut], 0)
			got, _, _ = e.AppendUTF8(got, text[cut:], s)
			if want, _, _ := e.AppendUTF8(nil, text, 0); after != s || end-cut >= maxUnit || !bytes.Equal(got, want) {
				t.Fatalf("%s %q: a buffer of %d bytes is cut at %d", e.name, text, end, cut)
			}
		}
	}
}

func TestDecode(t *testing.T) {
	for _, tc := range []struct {
		e    *Encoding
		text string
		s    Shift
		want Char
	}{
		{ShiftJIS, "\x83\x41", 0, Char{Rune: 'ア', Size: 2}},
		{ShiftJIS, "\x85\x41", 0, Char{Rune: Invalid, Size: 2}},
		{ShiftJIS, "\x83\n", 0, Char{Rune: Invalid, Size: 1}},
		{ShiftJIS, "\x81\x60", 0, Char{Rune: '\uFF5E', Size: 2}},
		{EUCJP, "\xa1\xc1", 0, Char{Rune: '\u301C', Size: 2}},
		{EUCJP, "\x8f\xec\xbf", 0, Char{Rune: '鷗', Size: 3}},
		{ISO2022JP, "\\", shiftRoman, Char{Rune: '¥', Size: 1, Shift: shiftRoman}},
		{ISO2022JP, "\n", shiftRoman, Char{Rune: '\n', Size: 1, Shift: shiftRoman}},
		{ISO2022JP, "\n", shift0208, Char{Rune: '\n', Size: 1}},
		{ISO2022JP, "1", shiftKana, Char{Rune: 'ｱ', Size: 1, Shift: shiftKana}},
		{ISO2022JP, "\x1b$(X", shiftKana, Char{Rune: Invalid, Size: 3, Shift: shiftKana}},
		{UTF8, "\uFFFD", 0, Char{Rune: '\uFFFD', Size: 3}},
		{UTF16BE, "\xd8\x42\xdf\xb7", 0, Char{Rune: '𠮷', Size: 4}},
		{mustLookup(t, "big5"), "\x88\x62", 0, Char{Rune: 'Ê', Mark: '\u0304', Size: 2}},
	} {
		if got := tc.e.Decode([]byte(tc.text), tc.s); got != tc.want {
			t.Errorf("%s %q: got %+v, want %+v", tc.e.name, tc.text, got, tc.want)
		}
	}
}

// Whatever x/text can write is read back, and is among the character's codes.
func TestAgainstXText(t *testing.T) {
	for _, e := range multiByte(t) {
		if e.source == nil {
			continue
		}
		encoder, decoder := (*e.source).NewEncoder(), (*e.source).NewDecoder()
		for r := rune(0); r < 0x2A000; r += 1 + r>>16*16 {
			code, err := encoder.Bytes([]byte(string(r)))
			if err != nil || !utf8.ValidRune(r) {
				continue
			}
			if back, _ := decoder.Bytes(code); string(back) != string(r) {
				continue
			}
			c := e.Decode(code, 0)
			if c.Size != len(code) || c.Rune != r && !(e == EUCJP && c.Rune == Twin(r)) {
				t.Fatalf("%s % X: got %+v, want %U", e.name, code, c, r)
			}
			at := slices.IndexFunc(e.AppendCodes(nil, c.Rune, 0), func(c Code) bool { return bytes.Equal(c.Bytes[:c.Len], code) })
			if at < 0 || e == ShiftJIS && at != 0 && code[0] != 0xED && code[0] != 0xEE {
				t.Fatalf("%s %U: % X is code number %d", e.name, r, code, at)
			}
		}
	}
}

func TestLookup(t *testing.T) {
	for name, want := range map[string]string{
		"SJIS": "shift_jis", "Shift-JIS": "shift_jis", "cp932": "shift_jis", "jis": "iso-2022-jp", "eucJP": "euc-jp",
		"UTF8": "utf-8", "utf-16": "utf-16le", "latin1": "windows-1252", "CP1252": "windows-1252", "cp437": "ibm437",
	} {
		if got := mustLookup(t, name).Name(); got != want {
			t.Errorf("Lookup(%q) = %s, want %s", name, got, want)
		}
	}
	for _, e := range allEncodings() {
		if mustLookup(t, e.Name()) != e {
			t.Errorf("%s names another encoding", e.Name())
		}
	}
	for _, name := range []string{"", "cp", "cp037", "utf-32", "klingon"} {
		if _, err := Lookup(name); err == nil {
			t.Errorf("Lookup(%q) succeeded", name)
		}
	}
}

func FuzzStructure(f *testing.F) {
	f.Add([]byte("\x1b$B$\"\x1b(Ba\n"))
	f.Add([]byte("\x8f\xec\xbf\x83\x41\x81\x30\x81\x30"))
	f.Fuzz(func(t *testing.T, text []byte) {
		for _, e := range multiByte(t) {
			checkStructure(t, e, text, 0)
		}
		checkReaderAgrees(t, text)
	})
}

func BenchmarkBuildShiftJIS(b *testing.B) {
	for b.Loop() {
		new(table).probe(ShiftJIS)
	}
}
