package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding/japanese"
)

// input returns the path of a prepared file, which it writes unless an earlier
// run did. The rename keeps an interrupted run from leaving half of one.
func (b *bench) input(name string, write func(*os.File)) string {
	path := filepath.Join(b.inputs, name)
	if _, err := os.Stat(path); err != nil {
		f := must(os.Create(path + ".part"))
		write(f)
		check(f.Sync()) // or writing back would compete with the timed runs
		check(f.Close())
		check(os.Rename(f.Name(), path))
	}
	return path
}

func (b *bench) listFile(name string, lines func() []string) string {
	return b.input(name, func(f *os.File) { must(f.WriteString(strings.Join(lines(), "\n") + "\n")) })
}

// repeated returns a file of about size bytes: a text again and again, ending
// with a whole line.
func (b *bench) repeated(name string, size int, text func() string) string {
	return b.input(name, func(f *os.File) {
		t := text()
		for range size / len(t) {
			must(f.WriteString(t))
		}
		must(f.WriteString(wholeLines(t, size%len(t))))
	})
}

// tenfold returns a file that holds another ten times.
func (b *bench) tenfold(path string) string {
	return b.input("ten-"+filepath.Base(path), func(f *os.File) {
		text := must(os.ReadFile(path))
		for range 10 {
			must(f.Write(text))
		}
	})
}

func (b *bench) size() int { return b.sizeMB * megabyte }

func toShiftJIS(text string) string { return must(japanese.ShiftJIS.NewEncoder().String(text)) }

// shiftJIS returns the main text.
func (b *bench) shiftJIS() string {
	return b.repeated("shift_jis.txt", b.size(), func() string { return toShiftJIS(wholeLines(b.corpusText(), 3*b.size())) })
}

// utf8 returns the main text in UTF-8.
func (b *bench) utf8() string {
	return b.input("utf-8.txt", func(f *os.File) {
		source := must(os.Open(b.shiftJIS()))
		defer source.Close()
		must(io.Copy(f, japanese.ShiftJIS.NewDecoder().Reader(source)))
	})
}

// jis returns a text in ISO-2022-JP, a quarter of the main text's size. Each
// line ends in ASCII, so the text can be cut after any of them.
func (b *bench) jis() string {
	return b.repeated("iso-2022-jp.txt", b.size()/4, func() string {
		var out strings.Builder
		for line := range strings.Lines(wholeLines(b.corpusText(), b.size())) {
			if coded, err := japanese.ISO2022JP.NewEncoder().String(line); err == nil {
				out.WriteString(coded)
			}
		}
		return out.String()
	})
}

// folder returns a folder with a Shift_JIS file for each work of the corpus.
func (b *bench) folder() string {
	path := filepath.Join(b.inputs, "works")
	b.input("works.done", func(*os.File) {
		n := 0
		b.eachWork(func(text string) {
			shelf := filepath.Join(path, fmt.Sprintf("%04d", n/8))
			check(os.MkdirAll(shelf, 0o777))
			check(os.WriteFile(filepath.Join(shelf, fmt.Sprintf("%05d.txt", n)), []byte(toShiftJIS(text)), 0o666))
			n++
		})
	})
	return path
}

// The texts of Debian's packages edict and dict-gcide.
const (
	edictPath = "/usr/share/edict/edict"
	gcidePath = "/usr/share/dictd/gcide.dict.dz"
)

// present reports whether a package's file is there, and says so if it is not.
func present(path, pkg string) bool {
	_, err := os.Stat(path)
	if err != nil {
		note("the cases that need the package %s are left out: %v", pkg, err)
	}
	return err == nil
}

// eucJP returns the dictionary EDICT, repeated to a quarter of the main size.
func (b *bench) eucJP() string {
	return b.repeated("euc-jp.txt", b.size()/4, func() string { return string(must(os.ReadFile(edictPath))) })
}

// english returns the dictionary GCIDE, repeated to the main size.
func (b *bench) english() string { return b.repeated("english.txt", b.size(), gcide) }

func (b *bench) englishKeywords(n int) string {
	return b.listFile(fmt.Sprintf("english-%d.txt", n), func() []string {
		return firstWords(vocabulary(wholeLines(gcide(), 10*megabyte), `\b[a-z]{5,12}\b`), n)
	})
}

func gcide() string {
	f := must(os.Open(gcidePath))
	defer f.Close()
	// A few stray bytes would make the peers disagree on what the text is.
	return strings.ToValidUTF8(string(must(io.ReadAll(must(gzip.NewReader(f))))), "?")
}
