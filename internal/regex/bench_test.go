package regex

import (
	"bytes"
	"os"
	"testing"

	"sigma/charset"
)

// BenchmarkLines reads the UTF-8 file that REGEX_TEXT names, if any.
func BenchmarkLines(b *testing.B) {
	text, err := os.ReadFile(os.Getenv("REGEX_TEXT"))
	if err != nil {
		text = bytes.Repeat([]byte("吾輩は猫である。名前はまだ無い。どこで生れたかとんと見当がつかぬ。\n"), 10_000)
	}
	text = text[:min(len(text), 16<<20)]
	lines := bytes.Split(text, []byte("\n"))
	for _, expr := range []string{`[ァ-ヶ]{5,}[一-龥]`, `\p{Han}{6}`} {
		b.Run(expr, func(b *testing.B) {
			m := mustCompile(b, expr, Options{}).NewMatcher()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				for _, line := range lines {
					m.Match(charset.UTF8, line, 0)
				}
			}
		})
	}
}

func BenchmarkField(b *testing.B) {
	m, field := mustCompile(b, `^19[0-9]{2}$`, Options{}).NewMatcher(), []byte("1967")
	for b.Loop() {
		m.Match(charset.ShiftJIS, field, 0)
	}
}
