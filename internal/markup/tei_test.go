package markup

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"sigma/charset"
)

func tei(body string) string { return "<TEI><text>" + body + "</text></TEI>" }

func TestTEIText(t *testing.T) {
	for _, c := range [][2]string{
		{tei("<sp><speaker>A.</speaker><l>eins\n  zwei</l><stage>ab</stage></sp>"), "A.\neins zwei\nab\n"},
		{tei("<p><hi>W</hi>o<!-- x -->rt <hi>a</hi> <hi>b</hi><lb/>c Ha\n<lb break='no'/>\nfen Se<pb/>e</p>"), "Wort a b c Hafen See\n"},
		{tei("<p>東<lb/>京の\n <ruby><rb>港</rb><rt>みなと</rt></ruby> 町</p>"), "東京の港 町\n"},
		{tei("<p>S<choice>\n<orig>ey</orig>\n<reg>ei</reg>\n</choice>n<note>Anm.</note></p>"), "Seyn Anm.\n"},
		{tei("&auml;&#xDF;&amp;lt;<![CDATA[<&x;>]]>"), "äß&lt;<&x;>\n"},
		{`<!DOCTYPE TEI [<!ENTITY a "<hi>&b;</hi>&#33;"><!ENTITY b 'S&uuml;d'>]>` + tei("&a; &a;"), "Süd! Süd!\n"},
		{"<?xml version='1.0' encoding='ISO-8859-1'?>" + tei("B\xe4r"), "Bär\n"},
		{encode(t, "<?xml version='1.0' encoding='UTF-16'?>"+tei("Bär"), charset.UTF16LE), "Bär\n"},
	} {
		if got, _ := read(t, c[0], TEI, nil); got != c[1] {
			t.Errorf("%q: got %q, want %q", c[0], got, c[1])
		}
	}
}

func TestTEIHeader(t *testing.T) {
	text, meta := read(t, `<TEI><teiHeader><titleStmt><title>Der
		Hafen</title><title type="sub">Ein Spiel</title>
		<author><forename>Ada</forename><surname>Meer</surname><idno>7</idno></author><author>Bo</author>
		</titleStmt><titleStmt><author>Cy</author></titleStmt></teiHeader><text>x</text></TEI>`, TEI, nil)
	if text != "x\n" || meta != "[{title Der Hafen} {subtitle Ein Spiel} {author Ada Meer; Bo}]" {
		t.Errorf("got %q, %s", text, meta)
	}
}

func TestTEIRefused(t *testing.T) {
	bomb := `<!DOCTYPE TEI [<!ENTITY e0 "0123456789">`
	for i := range 12 {
		bomb += fmt.Sprintf(`<!ENTITY e%d "%s">`, i+1, strings.Repeat(fmt.Sprintf("&e%d;", i), 10))
	}
	for _, c := range [][2]string{
		{tei("\n<p>\n</l>"), "line 3: malformed XML"},
		{"<TEI><text>", "unexpected EOF"},
		{"<TEI/>", "without a TEI <text>"},
		{tei("&unknown;"), "&unknown;"},
		{tei(strings.Repeat("<p>", maxDepth)), "nested more than 1000"},
		{bomb + "]>" + tei("&e12;"), "expands to more than"},
		{bomb + "]>" + tei(strings.Repeat("&e4;", 1000)), "ten times"},
		{`<!DOCTYPE TEI [<!ENTITY a "&a;">]>` + tei("&a;"), "refers to itself"},
		{`<!DOCTYPE TEI [<!ENTITY a SYSTEM "other.xml">]>` + tei("&a;"), "&a;"},
		{"<?xml version='1.0' encoding='runes'?>" + tei(""), "runes"},
	} {
		if _, err := Read(io.Discard, strings.NewReader(c[0]), TEI, nil); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q: got %v, want %q", c[0], err, c[1])
		}
	}
}

func FuzzTEI(f *testing.F) {
	f.Add(`<!DOCTYPE TEI [<!ENTITY a "&lt;">]>` + tei("<l>&a;<lb/><choice><a/><b>c</b></choice></l>"))
	f.Fuzz(func(t *testing.T, raw string) {
		var out strings.Builder
		_, err := Read(&out, strings.NewReader(raw), TEI, nil)
		if text := out.String(); err == nil && (!utf8.ValidString(text) || strings.Contains(text, "\n\n")) {
			t.Errorf("got %q", text)
		}
	})
}
