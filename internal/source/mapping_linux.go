package source

import (
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"
)

// A mapping shows a large file without copying it. That is twice as fast as
// reading if the file is cached in large pages, and several times slower if in
// small ones. Nothing tells which, so the cost is measured as it goes, and the
// mapping is left alone for a stretch whenever copying would have been cheaper.
type mapping struct {
	data          []byte
	loss          atomic.Int64 // nanoseconds spent, beyond what copying would have taken
	resume, pause atomic.Int64 // the offset at which to try again, and the last stretch left
	forgotten     int64        // the pages before this offset have been let go
}

const (
	minMapped    = 16 << 20
	forgetStep   = 8 << 20
	maxLoss      = int64(500 * time.Microsecond)
	bytesPerNano = 8 // of copying
)

// newMapping returns nil if the text is not a large file of the system's.
func newMapping(r Reader, size int64) *mapping {
	file, ok := r.(interface{ Descriptor() (uintptr, bool) })
	if !ok || size < minMapped || size != int64(int(size)) {
		return nil
	}
	fd, ok := file.Descriptor()
	if !ok {
		return nil
	}
	data, err := unix.Mmap(int(fd), 0, int(size), unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return nil
	}
	return &mapping{data: data}
}

// bytes returns a part of the file, or nil if it is better read.
func (m *mapping) bytes(from, to int64) []byte {
	if m == nil || from < m.resume.Load() {
		return nil
	}
	began := time.Now()
	// An old kernel refuses this, and so does a file that has become shorter.
	if unix.Madvise(m.data[from&^int64(unix.Getpagesize()-1):to], unix.MADV_POPULATE_READ) != nil {
		m.resume.Store(int64(len(m.data)))
		return nil
	}
	switch loss := m.loss.Add(int64(time.Since(began)) - (to-from)/bytesPerNano); {
	case loss > maxLoss:
		m.loss.Store(0)
		m.resume.Store(to + m.pause.Add(forgetStep))
	case loss < -4*maxLoss:
		m.loss.Store(-4 * maxLoss)
		m.pause.Store(0)
	}
	return m.data[from:to:to]
}

// forget lets the pages before an offset go, which keeps the process small.
func (m *mapping) forget(offset int64) {
	if offset &^= forgetStep - 1; m != nil && offset > m.forgotten {
		_ = unix.Madvise(m.data[m.forgotten:offset], unix.MADV_DONTNEED) // they go at close in any case
		m.forgotten = offset
	}
}

func (m *mapping) close() {
	if m != nil {
		_ = unix.Munmap(m.data) // it fails only for what was never mapped
	}
}
