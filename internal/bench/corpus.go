package main

import (
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/japanese"

	"sigma/charset"
)

// eachWork visits the .txt files of the corpus, as UTF-8 with LF line ends.
// It leaves out those that Shift_JIS cannot hold, so that the text is the same
// in both of the main encodings.
func (b *bench) eachWork(visit func(text string)) {
	lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "")
	found := false
	check(filepath.WalkDir(b.corpus, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || !strings.EqualFold(filepath.Ext(path), ".txt") {
			return err
		}
		raw := must(os.ReadFile(path))
		decoded, ok := decode(raw, charset.Detect(raw).Encoding)
		text := strings.TrimRight(lineEnds.Replace(decoded), "\n") + "\n"
		if _, err := japanese.ShiftJIS.NewEncoder().String(text); ok && err == nil && !strings.Contains(text, "\x00") {
			found = true
			visit(text)
		}
		return nil
	}))
	if !found {
		check(fmt.Errorf("%s has no .txt file that Shift_JIS can hold", b.corpus))
	}
}

func decode(raw []byte, from *charset.Encoding) (text string, ok bool) {
	if from == charset.ShiftJIS {
		// The peers read Shift_JIS by this table, so they see the same characters.
		out, err := japanese.ShiftJIS.NewDecoder().Bytes(raw)
		return string(out), err == nil
	}
	var out bytes.Buffer
	converter := charset.NewConverter(&out, from, charset.UTF8)
	_, err := converter.Write(raw)
	ok = err == nil && converter.Close() == nil && utf8.Valid(out.Bytes())
	return out.String(), ok
}

// corpusText returns the corpus as one text.
func (b *bench) corpusText() string {
	if b.text == "" {
		b.text = string(must(os.ReadFile(b.input("corpus.txt", func(f *os.File) {
			b.eachWork(func(text string) { must(f.WriteString(text)) })
		}))))
	}
	return b.text
}

// keywords returns a file of n kanji words of the corpus, one a line.
func (b *bench) keywords(n int) string {
	return b.listFile(fmt.Sprintf("keywords-%d.txt", n), func() []string {
		if b.words == nil {
			b.words = vocabulary(wholeLines(b.corpusText(), 90*megabyte), `[一-龥]{2,4}`)
		}
		return firstWords(b.words, n)
	})
}

// vocabulary returns the words of a text in a fixed random order. Those of
// middling frequency, which people search for, come before all others.
func vocabulary(text, word string) []string {
	counts := map[string]int{}
	expression := regexp.MustCompile(word)
	for line := range strings.Lines(text) {
		for _, w := range expression.FindAllString(line, -1) {
			counts[w]++
		}
	}
	words := slices.Sorted(maps.Keys(counts))
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(words), func(i, j int) { words[i], words[j] = words[j], words[i] })
	var middling, others []string
	for _, w := range words {
		if 3 <= counts[w] && counts[w] <= 200 {
			middling = append(middling, w)
		} else {
			others = append(others, w)
		}
	}
	return append(middling, others...)
}

func firstWords(words []string, n int) []string {
	if len(words) < n {
		check(fmt.Errorf("a case needs %d words and the text has %d; use a larger corpus, or -only", n, len(words)))
	}
	return words[:n]
}

// wholeLines returns the lines that lie within the first size bytes of a text.
func wholeLines(text string, size int) string {
	return text[:strings.LastIndexByte(text[:min(size, len(text))], '\n')+1]
}
