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
