package markup

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"sigma/charset"
)

const (
	rule     = "--------------------\n"
	legend   = rule + "【テキスト中に現れる記号について】\n\n《》：ルビ\n" + rule
	colophon = "\n\n底本：「海の本」\n　　　1950（昭和25）年発行\n初出：「波」\n　　　1921（大正10）年3月\n入力：某\n"
	work     = "港\n海野一\n\n" + legend + "\n　朝の｜波止場《はとば》。\n［＃改ページ］\n\n夜。\n" + colophon
)

func read(t *testing.T, text string, kind Kind, enc *charset.Encoding) (reading, meta string) {
	t.Helper()
	var out strings.Builder
	report, err := Read(&out, strings.NewReader(text), kind, enc)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), fmt.Sprint(report.Fields)
}

func encode(t testing.TB, text string, enc *charset.Encoding) string {
	t.Helper()
	raw, _, err := enc.AppendEncoded(enc.BOM(), text, 0)
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

func TestNotation(t *testing.T) {
	for _, c := range [][2]string{
		{"北《ほっ》海《かい》の｜白波《しらなみ》", "北海の白波"},
		{"波［＃「波」は底本では「※［＃「王＋甘」、第4水準2-80-65］」］だ", "波だ"},
		{"波［＃「］」は底本では欠落］だ", "波だ"},
		{"波［＃［の誤り］だ［＃傍点］", "波だ"},
		{"波［＃傍点 海《うみ》［＃注］だ", "波［＃傍点 海だ"},
		{"波《なみ と海《うみ》", "波《なみ と海"},
		{"森※［＃「區＋鳥」、第3水準1-94-69］《おう》外", "森鷗外"},
		{"※［＃「廴＋囘」、第4水準2-12-11］", "𢌞"},
		{"※［＃半濁点付き片仮名セ、1-5-92］", "セ゚"},
		{"※［＃「口＋世」、U+546D、12-3］", "呭"},
		{"※［＃「木＋波」、112-3-4］※［＃「木＋海」、1-2］※［＃「木」、U+D800］", "〓〓〓"},
		{"※［＃「木＋※［＃「區＋鳥」、第3水準1-94-69］」、5-6］", "〓"},
		{"井《※［＃濁点付き片仮名ヰ、1-7-83］》戸", "井戸"},
		{"※［＃始め二重山括弧、1-1-52］波※［＃終わり二重山括弧、1-1-53］※［＃縦線、1-1-35］", "《波》｜"},
		{"※印［注］いよ／＼", "※印［注］いよ／＼"},
		{"〔l'e'te', garc,on, Stras&e, oe&uf〕", "l'été, garçon, Straße, œuf"},
		{"〔S'iva〕〔S'ri_ s'a_stra I_s'vara〕〔Poznan' L/o'dz' Mos'cicki〕", "ŚivaŚrī śāstra ĪśvaraPoznań Łódź Mościcki"},
		{"〔Bucures,ti, Constant,a〕〔Ias,〕〔Koc,〕", "Bucureşti, ConstanţaIaşKoç"},
		{"〔c'est l'e'te' qu'il s'arre^te avec, l'homme〕〔s'arre^tant〕", "c'est l'été qu'il s'arrête avec, l'hommes'arrêtant"},
		{"〔don't, man's 'cafe' noir' dell'arte nicht,ihr ist,〕", "don't, man's 'café noir' dell'arte nicht,ihr ist,"},
		{"〔cafe'《カフェ》〕〔注〕〔Paris, l'an〕〔e'", "café〔注〕〔Paris, l'an〕〔e'"},
	} {
		if got, _ := read(t, c[0]+"\n次》］〕", Aozora, nil); got != c[1]+"\n次》］〕\n" {
			t.Errorf("%s: got %q, want %q", c[0], got, c[1])
		}
	}
}

func TestEncodingsAndLineEnds(t *testing.T) {
	for _, enc := range []*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP, charset.ISO2022JP, charset.UTF16BE} {
		for _, eol := range []string{"\n", "\r\n", "\r"} {
			raw := encode(t, strings.ReplaceAll(work, "\n", eol), enc)
			if kind, _ := Detect(strings.NewReader(raw), int64(len(raw)), enc); kind != Aozora {
				t.Errorf("%s %q: detected %s", enc.Name(), eol, kind)
			}
			text, meta := read(t, raw, Aozora, enc)
			if text != "　朝の波止場。\n\n夜。\n" || meta != "[{title 港} {author 海野一} {year 1921}]" {
				t.Errorf("%s %q: got %q, %s", enc.Name(), eol, text, meta)
			}
		}
	}
}

func TestHeaderAndColophon(t *testing.T) {
	long := strings.Repeat("波。\n", 50000)
	for _, c := range [][3]string{
		{"港\n海野一\n\n波。\n\n底本：本", "波。\n", "[{title 港} {author 海野一}]"},
		{"港\nPORT\n上\nメール　Jean Mer\n海野一訳\n" + legend + "波。", "波。\n",
			"[{title 港} {author メール} {original_title PORT} {subtitle 上} {translator 海野一}]"},
		{"港\n某\n\n" + rule + "波。\n" + rule, rule + "波。\n" + rule, "[{title 港} {author 某}]"},
		{"波。\n海。\n\n空。\n［＃本文終わり］\n注。\n", "波。\n海。\n\n空。\n", "[]"},
		{"底本：本\n" + long, "底本：本\n" + long, "[]"},
		{strings.Repeat("波《なみ》［＃注］", 200000), strings.Repeat("波", 200000) + "\n", "[]"},
	} {
		if text, meta := read(t, c[0], Aozora, nil); text != c[1] || meta != c[2] {
			t.Errorf("%.40q: got %.80q, %s", c[0], text, meta)
		}
	}
}

func TestOpenBracketsStay(t *testing.T) {
	for _, open := range []string{"《", "〔", "［＃", "〔［＃", "《［＃"} {
		line := strings.Repeat(open, 100000) + "\n"
		if text, _ := read(t, line, Aozora, nil); text != line {
			t.Errorf("a line of %s changed", open)
		}
	}
}

func TestTruncatedInput(t *testing.T) {
	for _, kind := range []Kind{None, Aozora, TEI} {
		r := io.MultiReader(strings.NewReader(strings.Repeat(" ", 2*chunkSize)), iotest.ErrReader(io.ErrUnexpectedEOF))
		if _, err := Read(io.Discard, r, kind, nil); err == nil {
			t.Errorf("%s: no error", kind)
		}
	}
}

func TestDetect(t *testing.T) {
	for text, want := range map[string]Kind{
		"":             None,
		"港\n某\n\n波。\n": None,
		"語,例\n波,波《なみ》［＃注］\n":                                 None,
		"书\n某\n\n我读《论语》。\n":                                  None,
		"<html><text/></html>":                               None,
		"港\n某\n\n波《なみ》。\n":                                   Aozora,
		"港\n某\n\n" + strings.Repeat("波。\n", 9000) + colophon: Aozora,
		"<?xml version='1.0'?><!-- <a> --><t:TEI":            TEI,
		"<!DOCTYPE TEI.2 [":                                  TEI,
	} {
		if got, err := Detect(strings.NewReader(text), int64(len(text)), charset.UTF8); got != want || err != nil {
			t.Errorf("%.40q: got %s, %v", text, got, err)
		}
	}
}

func FuzzAozora(f *testing.F) {
	f.Add(work)
	f.Add("〔e'※［＃「［＃］」、1-2-3］〕《［＃》\r")
	f.Fuzz(func(t *testing.T, raw string) {
		if _, err := Detect(strings.NewReader(raw), int64(len(raw)), nil); err != nil {
			t.Fatal(err)
		}
		text, _ := read(t, raw, Aozora, nil)
		if utf8.ValidString(raw) && !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Errorf("got %q", text)
		}
	})
}

func BenchmarkAozora(b *testing.B) {
	line := "　朝の波止場《はとば》には、まだ誰も来ていなかった。遠くで船の笛が鳴り、それきり静かになった。\r\n"
	raw := []byte(encode(b, strings.Repeat(line, 400), charset.ShiftJIS))
	b.SetBytes(int64(len(raw)))
	for b.Loop() {
		if _, err := Read(io.Discard, bytes.NewReader(raw), Aozora, charset.ShiftJIS); err != nil {
			b.Fatal(err)
		}
	}
}

func TestInvalidBytesAreReported(t *testing.T) {
	for _, enc := range []*charset.Encoding{charset.UTF8, charset.ShiftJIS, charset.EUCJP} {
		good := encode(t, strings.Repeat("波《なみ》の音。\n", 20000), enc)
		for text, want := range map[string]int{good: -1, good + "\xFF\n": len(good)} {
			report, err := Read(io.Discard, strings.NewReader(text), Aozora, enc)
			if err != nil || report.Invalid != int64(want) {
				t.Errorf("%s: offset %d, want %d; %v", enc.Name(), report.Invalid, want, err)
			}
		}
	}
}
