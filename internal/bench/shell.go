package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"sigma/areas"
)

func shellGroup(b *bench) {
	// The default size gives 1 GB.
	size := b.size() * 5 / 2
	large := func() string { return b.repeated("large.txt", size, b.corpusText) }
	// Memory comes first, while no large backup zone has to be cut down.
	b.memory(fmt.Sprintf("Memory, storing %d MB", size/megabyte), 200, func() command { return b.sigma("copy", large(), "LARGE") })
	check(os.RemoveAll(b.home))

	store := sync.OnceFunc(func() {
		b.prepare(b.sigma("copy", large(), "LARGE"))
		b.prepare(b.sigma("copy", b.input("small.txt", func(f *os.File) { must(f.WriteString(b.corpusText()[:min(1000, len(b.corpusText()))])) }), "SMALL"))
	})
	// Each run must find the files as the one before did, so MOVE and DELETE
	// are timed with the command that takes them back.
	for _, c := range []struct{ name, lines string }{
		{"GET", "GET @"},
		{"COPY", "COPY @ @.COPY"},
		{"MOVE there and back", "MOVE @ @.MOVED\nMOVE @.MOVED @"},
		{"DELETE and UNDO", "DELETE @\nUNDO"},
	} {
		// The same cost is a ratio of one; the rest allows for noise in syncing.
		b.cost(fmt.Sprintf("%s, %d MB against 1 KB", c.name, size/megabyte), 1.5, func() []command {
			store()
			return []command{b.dialogue(c.lines, "LARGE"), b.dialogue(c.lines, "SMALL")}
		})
	}
	check(os.RemoveAll(b.home))

	b.within("DIRECTORY of 20000 files", 100*time.Millisecond, func() command {
		b.storeMany(20000)
		return b.sigma("directory")
	})
}

// dialogue returns a shell that is given lines, with a name in place of @.
func (b *bench) dialogue(lines, name string) command {
	file := strings.Fields(lines)[0] + "-" + name + ".answers"
	return b.sigma().pipedFrom(b.listFile(file, func() []string { return []string{strings.ReplaceAll(lines, "@", name)} }))
}

// storeMany fills the MEMO area with n small files.
func (b *bench) storeMany(n int) {
	store := areas.New(areas.Config{Home: b.home, Shared: filepath.Join(b.home, "shared")})
	defer store.Release()
	batch := store.NewBatch(context.Background())
	for i := range n {
		name := fmt.Sprintf("AUTHOR%03d.WORK%05d", i/40, i)
		check(batch.Add(must(areas.ParseName(name)), strings.NewReader(name+"\n"), areas.WriteOptions{}))
	}
	check(batch.Commit())
}
