package sorter

import (
	"bufio"
	"fmt"
	"io"
	"os"
)

// A run is a sorted stretch of a runFile.
type run struct {
	start, end int64
	buffer     int // what a reader needs, which is at least the largest entry
}

// A runFile holds runs one after another, so any number need one descriptor.
type runFile struct {
	file   *os.File
	named  bool // the system does not let an open file be removed
	out    *bufio.Writer
	runs   []run
	open   run
	buffer int
}

func newRunFile(budget int64) (*runFile, error) {
	file, err := os.CreateTemp("", "sigma-sort-")
	if err != nil {
		return nil, spillError(err)
	}
	buffer := int(min(max(budget/64, 64), 256<<10))
	return &runFile{
		file:   file,
		named:  os.Remove(file.Name()) != nil,
		out:    bufio.NewWriterSize(file, buffer),
		open:   run{buffer: buffer},
		buffer: buffer,
	}, nil
}

func spillError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("temporary file for sorting: %w", err)
}

func (f *runFile) write(entry []byte) error {
	f.open.end += int64(len(entry))
	f.open.buffer = max(f.open.buffer, len(entry))
	_, err := f.out.Write(entry)
	return spillError(err)
}

func (f *runFile) endRun() error {
	f.runs = append(f.runs, f.open)
	f.open = run{f.open.end, f.open.end, f.buffer}
	return spillError(f.out.Flush())
}

// close reports nothing, since the contents are no longer wanted.
func (f *runFile) close() {
	_ = f.file.Close()
	if f.named {
		_ = os.Remove(f.file.Name())
	}
}

// A cursor reads the entries of a run.
type cursor struct {
	file           *os.File
	left           run // what is not yet in the buffer
	buffer, unread []byte
	entry, key     []byte // entry is nil at the end
	word           uint64
}

func (c *cursor) advance() error {
	if !startsWithEntry(c.unread) {
		if c.left.start == c.left.end && len(c.unread) == 0 {
			c.entry, c.word = nil, ^uint64(0) // above the word of any key
			return nil
		}
		kept := copy(c.buffer, c.unread)
		n := int(min(int64(len(c.buffer)-kept), c.left.end-c.left.start))
		c.unread = c.buffer[:kept+n]
		if _, err := c.file.ReadAt(c.unread[kept:], c.left.start); err != nil {
			return spillError(err)
		}
		c.left.start += int64(n)
		if !startsWithEntry(c.unread) {
			return spillError(io.ErrUnexpectedEOF)
		}
	}
	size := entrySize(c.unread)
	c.entry, c.unread = c.unread[:size], c.unread[size:]
	c.key, _ = split(c.entry)
	c.word = wordOf(c.key)
	return nil
}

func startsWithEntry(b []byte) bool { return len(b) >= headerSize && len(b) >= entrySize(b) }
