package charset

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

const japaneseSample = "港の図書館\r\n山川一郎\r\n\r\n　朝早く、港に近い図書館の窓を開けると、潮の匂いが書庫の奥まで流れ込んできた。\r\n"

func checkReaderAgrees(t *testing.T, text []byte) Guess {
	t.Helper()
	want := Detect(text)
	plain := Plain(text)
	for _, from := range []int{0, plain / 2, plain} {
		if got, err := DetectReader(bytes.NewReader(text), int64(from), int64(len(text))); got != want || err != nil {
			t.Fatalf("%.80q from %d: got %+v, %v; Detect gives %+v", text, from, got, err, want)
		}
	}
	return want
}

func TestDetectText(t *testing.T) {
	japanese := []*Encoding{UTF8, ShiftJIS, EUCJP, ISO2022JP}
	western := []*Encoding{UTF8, Windows1252, UTF16LE, UTF16BE}
	wide := []*Encoding{UTF16LE, UTF16BE}
	ascii := strings.Repeat("id,name,price\n", 90000)
	for _, tc := range []struct {
		text string
		in   []*Encoding
	}{
		{"点検連番,型式", japanese}, {"あいうえおｱｲｳｴｵ", japanese}, {"ここ", japanese}, {"猫\n", japanese},
		{"ﾔﾏｶﾜ ｲﾁﾛｳ,ｷﾞﾝｺｳ\n", japanese}, {"森鷗外", []*Encoding{UTF8, EUCJP, ISO2022JP}},
		{japaneseSample, japanese}, {japaneseSample, wide}, {"東京\n", wide}, {"ﾔﾏﾀﾞ\n", japanese}, {"Привет, мир\n", wide},
		{ascii + "猫がいる\n", japanese}, {"\x00猫\x00がいる部屋\n", japanese},
		{strings.Repeat("\x00", 20) + strings.Repeat(japaneseSample, 5), japanese},
		{"Mädchen", western}, {"Größe", western}, {"café", western}, {"don’t", western}, {"„Über“ – l’été", western},
	} {
		for _, e := range tc.in {
			if got := checkReaderAgrees(t, mustEncode(t, e, tc.text)); got.Encoding != e || got.Binary {
				t.Errorf("%.40q in %s: got %s, binary %v", tc.text, e.name, got.Encoding.name, got.Binary)
			}
		}
	}
}

func TestDetectBytes(t *testing.T) {
	utf8Text, binary := Guess{Encoding: UTF8}, Guess{Encoding: UTF8, Binary: true}
	for text, want := range map[string]Guess{
		"":                               utf8Text,
		"plain":                          utf8Text,
		"one\x00two and three\x00four\n": utf8Text,
		"\x1b[31mred\x1b(B\x1b[m\n":      utf8Text,
		"\xff猫が\x80いる\n":                 utf8Text,
		"caf\xe9 " + strings.Repeat("x", 99999) + "猫がいる": utf8Text,
		"\xef\xbb\xbfa":                      {Encoding: UTF8, BOM: 3},
		"\xff\xfea\x00":                      {Encoding: UTF16LE, BOM: 2},
		"\xfe\xff":                           {Encoding: UTF16BE, BOM: 2},
		"\xb1\xb2\xb3\xb4":                   {Encoding: EUCJP},
		"\xb6\xc0\xb6\xc5":                   {Encoding: EUCJP},
		"\xc7\xad":                           {Encoding: EUCJP, Rival: UTF8},
		"\x00\x01\x02\x03":                   binary,
		"%PDF-1.7\n%\xe2\xe3":                binary,
		"\x1f\x8b\x08\x08name":               binary,
		"name" + strings.Repeat("\x00", 999): binary,
	} {
		if got := checkReaderAgrees(t, []byte(text)); got != want {
			t.Errorf("%.40q: got %s, %+v", text, got.Encoding.name, got)
		}
	}
}

func TestDetectBinary(t *testing.T) {
	noise := rand.NewChaCha8([32]byte{})
	for range 200 {
		text := make([]byte, 1000)
		noise.Read(text)
		if got := checkReaderAgrees(t, text); !got.Binary {
			t.Fatalf("% .20X...: got %s", text, got.Encoding.name)
		}
	}
	if program, err := os.ReadFile(os.Args[0]); err == nil && !Detect(program).Binary {
		t.Error("the test's executable is text")
	}
	russian := mustEncode(t, mustLookup(t, "cp1251"), strings.Repeat("Утром библиотека открыта.\n", 99))
	if Detect(russian).Binary {
		t.Error("text in another encoding is binary")
	}
}

func TestDetectReaderAgreesOnAnything(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for range 3000 {
		var text []byte
		for range rng.IntN(4) {
			text = append(text, strings.Repeat("a", rng.IntN(1<<rng.IntN(12)))...)
			piece := awkwardBytes(rng)
			text = append(text, piece[:min(len(piece), 1<<rng.IntN(8))]...)
		}
		checkReaderAgrees(t, text)
	}
}

type failingReader struct{}

func (failingReader) ReadAt([]byte, int64) (int, error) { return 0, os.ErrClosed }

func TestDetectReaderError(t *testing.T) {
	if _, err := DetectReader(failingReader{}, 0, 10); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v", err)
	}
}

func TestPlain(t *testing.T) {
	for b := range 256 {
		for at := range 200 {
			text := bytes.Repeat([]byte("a\x01\x1a\x1c\x7f"), 40)
			text[at] = byte(b)
			want := len(text)
			if b == 0 || b == 0x1B || b >= 0x80 {
				want = at
			}
			if got := Plain(text); got != want || plainByWords(text) != want {
				t.Fatalf("byte %#x at %d: got %d, by words %d", b, at, got, plainByWords(text))
			}
		}
	}
}

func BenchmarkPlain(b *testing.B) {
	text := bytes.Repeat([]byte("a line of text.\n"), 16<<10)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		Plain(text)
	}
}

func BenchmarkDetect(b *testing.B) {
	text := mustEncode(b, ShiftJIS, strings.Repeat(japaneseSample, 99))
	b.ReportAllocs()
	for b.Loop() {
		Detect(text)
	}
}
