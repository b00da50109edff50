package charset

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"
)

var (
	rateFiles     = flag.String("files", "", "a glob of texts on which TestDetectionRates measures")
	rateEncodings = []string{"utf-8", "shift_jis", "euc-jp", "utf-16le", "windows-1252", "gbk", "euc-kr"}
)

// TestDetectionRates logs the figures of docs/encodings.md.
func TestDetectionRates(t *testing.T) {
	paths, _ := filepath.Glob(*rateFiles)
	if len(paths) == 0 {
		t.Skip("no -files")
	}
	var middles [][]rune
	whole := map[string]int{}
	for _, path := range paths {
		raw, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		guess := Detect(raw)
		whole[guess.Encoding.name]++
		if guess.Rival != nil {
			whole["doubted"]++
		}
		middle, _ := guess.Encoding.Sync(raw, 0, len(raw)/2)
		text, _, _ := guess.Encoding.AppendUTF8(nil, raw[middle:min(middle+400, len(raw))], 0)
		middles = append(middles, bytes.Runes(text))
	}
	t.Log("whole files:", whole)
	for _, name := range rateEncodings {
		e := mustLookup(t, name)
		for _, length := range []int{4, 16, 64} {
			var samples, wrong, silent, needless int
			for _, middle := range middles {
				text, _, err := e.AppendEncoded(nil, string(middle[:min(length, len(middle))]), 0)
				if err != nil || Plain(text) == len(text) {
					continue
				}
				samples++
				switch guess := Detect(text); {
				case guess.Encoding != e && guess.Rival == nil:
					wrong, silent = wrong+1, silent+1
				case guess.Encoding != e:
					wrong++
				case guess.Rival != nil:
					needless++
				}
			}
			t.Logf("%s, %d characters: %d samples, %d wrong, %d unwarned, %d needless warnings", name, length, samples, wrong, silent, needless)
		}
	}
}
