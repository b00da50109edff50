package areas

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

func manyFiles(b *testing.B, count, size int) *fixture {
	x, text := newFixture(b), strings.Repeat("x", size)
	batch := x.NewBatch(x.ctx)
	for i := range count {
		x.must(batch.Add(x.name(fmt.Sprintf("A.%06d.WORK", i)), strings.NewReader(text), WriteOptions{}))
	}
	x.must(batch.Commit())
	return x
}

func BenchmarkExpand15000(b *testing.B) {
	x := manyFiles(b, 15_000, 10)
	for b.Loop() {
		x.list("A.*")
		x.Release()
	}
}

func BenchmarkOpenAndReadSmallFile(b *testing.B) {
	x := manyFiles(b, 3000, 11<<10)
	files, p := x.list("A.*"), make([]byte, 256<<10)
	for i := 0; b.Loop(); i++ {
		f := files[i%len(files)]
		f.Encoding()
		r, _ := f.Open(x.ctx)
		if _, err := r.ReadAt(p, 0); err != io.EOF {
			b.Fatal(err)
		}
	}
}

func BenchmarkUnalignedWindows(b *testing.B) {
	const size, window = 128 << 20, 256 << 10
	x := manyFiles(b, 1, size)
	r, err := x.find("A.*").Open(x.ctx)
	x.must(err)
	p := make([]byte, window+100)
	b.SetBytes(window)
	for off := int64(77); b.Loop(); off = (off + window) % (size - 2*window) {
		if _, err := r.ReadAt(p, off); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkFolder(b *testing.B) {
	folder := os.Getenv("SIGMA_BENCH_FOLDER")
	if folder == "" {
		b.Skip("set SIGMA_BENCH_FOLDER to a corpus")
	}
	x := newFixture(b)
	for b.Loop() {
		x.list(folder + "/")
	}
}

// BenchmarkIndexedSearch times what a search through an index asks of a Store.
func BenchmarkIndexedSearch(b *testing.B) {
	x, page := manyFiles(b, 15_000, 33<<10), make([]byte, pageSize)
	expand := func() []File {
		files, err := x.Expand(x.ctx, x.name("A.*"))
		x.must(err)
		return files
	}
	files := expand()
	step := func(name string, do func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				do()
				x.Release()
			}
		})
	}
	step("ExpandFirst", func() { x.memo.forget(); expand() })
	step("ExpandAgain", func() { expand() })
	step("Decode", func() {
		for _, f := range files {
			f.TextID()
			f.Encoding()
		}
	})
	step("Read100Pages", func() {
		for i := range 100 {
			r, _ := files[i*149].Open(x.ctx)
			_, err := r.ReadAt(page, pageSize)
			x.must(err)
		}
	})
	step("Push", func() { x.write("+I", "hits", files[1], files[5000], files[9000]) })
	step("AddAndDelete", func() { x.write("NEW", "text"); x.must(x.Delete(x.ctx, x.find("NEW"))) })
}
